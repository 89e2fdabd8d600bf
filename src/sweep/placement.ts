import { bestBy } from '../market/weights.js';
import { plural, printable, settingLabel } from '../support/text.js';
import { labelKey, type Cell, type CellLabel, type Design } from './design.js';
import type { Manifest, SweepFolder } from './folder.js';
import { cellIdentity, identityOf, withoutRoles } from './identity.js';
import { repeatCommand } from './repeat.js';
import { hasHeldCode } from './held-code.js';
import {
  begunInOf,
  mayStandFor,
  numbersByLabel,
  underRulesOf,
  withFirstRevisions,
} from './legacy/folders.js';
import { isEarly } from './legacy/rules.js';
import { NEW_CELL } from './renumber.js';

const ELSEWHERE = 'choose another folder with --out.';

/** How a sweep goes into a folder. */
export interface Placement {
  /** The sweep, under the rules by which the folder was begun. */
  readonly design: Design;
  /** The folder's number for each of its cells. */
  readonly numbers: readonly number[];
  readonly manifest: Manifest;
}

export function manifestOf(design: Design, logs: boolean): Manifest {
  const { name, seed, seeds } = design;
  const cells = design.cells.map((cell) => {
    const { learner, rounds, setting, source, path = 'SCENARIO', overrides } = cell;
    const command = repeatCommand(path, { ...overrides, seed: undefined });
    return { learner, rounds, setting, source, identity: cellIdentity(cell), command };
  });
  return { identity: identityOf(design, logs), name, seed, seeds, logs, cells };
}

/** A sweep fits a folder if it has all that the folder has, or nothing else. Otherwise this says why not. */
export function placeIn(folder: SweepFolder, given: Design, logs: boolean): Placement | string {
  const held = folder.manifest;
  if (held.logs !== logs)
    return `It was made ${held.logs ? 'with' : 'without'} --logs. Do the same, or ${ELSEWHERE}`;

  const hasIdentities = !isEarly(folder.version);
  const numbersOf = (design: Design) =>
    hasIdentities ? numbersByIdentity(held, design) : numbersByLabel(folder, design);
  const latest = underRulesOf(folder, given);
  // Only the identities of its cells show which revision a folder has.
  const design = bestBy([latest, withFirstRevisions(latest)], (each) => numbersOf(each).size);
  const found = numbersOf(design);
  const namesAll = found.size === held.cells.length;
  if (namesAll && design.seeds >= held.seeds) return extending(folder, design, found);

  const numbers = design.cells.flatMap((cell) => found.get(cell) ?? []);
  const isPart = hasIdentities && found.size === design.cells.length && design.seeds <= held.seeds;
  // Code that is passed as an object is played again, and the rest of its runs would be those of other code.
  if (isPart && !design.cells.some(hasHeldCode)) return { design, numbers, manifest: held };

  if (!namesAll) return whyLacking(held, design);
  return `It has ${plural(held.seeds, 'seed')}. Ask for at least as many, or ${ELSEWHERE}`;
}

/** The cells are numbered as in a fresh folder, and the runs that it holds move to their new numbers. */
function extending(folder: SweepFolder, design: Design, found: ReadonlyMap<Cell, number>): Placement {
  const isMoved = design.cells.some((cell, k) => found.has(cell) && found.get(cell) !== k + 1);
  const manifest = {
    ...manifestOf(design, folder.manifest.logs),
    begunIn: begunInOf(folder),
    formerNumbers: isMoved ? design.cells.map((cell) => found.get(cell) ?? NEW_CELL) : undefined,
  };
  return { design, numbers: design.cells.map((_, k) => k + 1), manifest };
}

function whyLacking({ cells, name }: Manifest, design: Design): string {
  const sourced = ({ source = name, ...label }: CellLabel) => source + labelKey(label);
  const named = new Set(
    design.cells.flatMap((cell) => [cell, { ...cell, source: cell.scenario.spec.name }].map(sourced)),
  );
  const unnamed = cells.find((cell) => !named.has(sourced(cell)));
  if (!unnamed)
    return `Its scenario, its seed or its code has changed since it ran. Restore that, or ${ELSEWHERE}`;
  const keysOf = ({ setting }: CellLabel) => Object.keys(setting).join(', ') || 'no key';
  if (keysOf(unnamed) !== keysOf(design.cells[0])) {
    return `It sets ${printable(keysOf(unnamed))}, and this command sets ${printable(keysOf(design.cells[0]))}. A folder can gain values, but its keys and their order stay, so ${ELSEWHERE}`;
  }
  const { learner, rounds, setting, source = name, command } = unnamed;
  const words = [`${learner} on ${source}`, plural(rounds, 'round'), settingLabel(setting)].filter(Boolean);
  return `To extend it, name all that it holds, as you did before. This command lacks ${printable(words.join(', ') + (command ? ` (${command})` : ''))}. Or ${ELSEWHERE}`;
}

/** The folder's number for each cell that it holds. Two files can hold one scenario, so each number is given once. */
function numbersByIdentity({ cells }: Manifest, design: Design): Map<Cell, number> {
  const free = new Map<string | undefined, number[]>();
  cells.forEach(({ identity }, k) => free.set(identity, [...(free.get(identity) ?? []), k + 1]));
  const found = new Map<Cell, number>();
  function take(cell: Cell, identity: string, fits: (number: number) => boolean): void {
    const numbers = free.get(identity) ?? [];
    const at = numbers.findIndex(fits);
    if (at >= 0) found.set(cell, numbers.splice(at, 1)[0]);
  }
  for (const cell of design.cells) take(cell, cellIdentity(cell), () => true);
  for (const cell of design.cells.filter((each) => !found.has(each)))
    take(cell, cellIdentity(cell, withoutRoles), (number) => mayStandFor(cells[number - 1], cell));
  return found;
}
