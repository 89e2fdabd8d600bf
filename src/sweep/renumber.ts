import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';

// An extended sweep numbers its cells as a fresh one would, so the files of its runs move. While they do, the
// manifest holds the former numbers. Every step can be done again, so a kill at any point loses nothing.

/** What the manifest's `formerNumbers` has for a cell that had no number. */
export const NEW_CELL = 0;

const PARTS = ['runs', 'logs'];
const RUN_FILE = /^c(\d+)(-r\d+\..*)$/;

const aside = (path: string, part: string) => join(path, `${part}.moving`);

/** `formerNumbers` has, for each cell, the number that it had. */
export function moveRuns(path: string, formerNumbers: readonly number[]): void {
  const numberNow = new Map(formerNumbers.map((former, k) => [former, k + 1]));
  for (const part of PARTS) {
    const from = aside(path, part);
    const to = join(path, part);
    if (!existsSync(from)) {
      if (!existsSync(to)) continue;
      renameSync(to, from);
    }
    mkdirSync(to, { recursive: true });
    for (const name of readdirSync(from)) {
      const [, cell, rest] = RUN_FILE.exec(name) ?? [];
      const number = numberNow.get(Number(cell));
      renameSync(join(from, name), join(to, number ? `c${number}${rest}` : name));
    }
  }
}

/** Once the manifest has no former numbers. Until then, the emptied folders show that their runs have moved. */
export function finishMove(path: string): void {
  for (const part of PARTS) {
    const emptied = aside(path, part);
    if (existsSync(emptied) && readdirSync(emptied).length === 0) rmSync(emptied, { recursive: true });
  }
}
