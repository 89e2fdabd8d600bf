import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const scratch = mkdtempSync(join(tmpdir(), 'datamarket-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export async function timed<T>(work: () => T | Promise<T>): Promise<[seconds: number, result: T]> {
  const began = performance.now();
  const result = await work();
  return [(performance.now() - began) / 1000, result];
}

/** Runs the command line, and gives its peak memory in MB and the end of its output. */
export async function command(
  args: string[],
  isReaderSlow = false,
): Promise<{ megabytes: number; output: string }> {
  const child = spawn(process.execPath, ['--import', './bench/peak.js', 'dist/src/cli/main.js', ...args]);
  const closed = once(child, 'close');
  let errors = '';
  let output = Buffer.alloc(0);
  let chunks = 0;
  child.stderr.on('data', (chunk) => (errors += chunk));
  for await (const chunk of child.stdout) {
    output = chunk;
    // A stall of five seconds, then a pause after every chunk: slower than the writer throughout.
    if (isReaderSlow) await setTimeout(chunks++ === 0 ? 5000 : 1);
  }
  if ((await closed)[0] !== 0) throw new Error(errors);
  return { megabytes: Number(/peak (\d+)/.exec(errors)?.[1]) / 1024, output: String(output) };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

/** Prints a Markdown table row by row, as the measurements come in. */
export function table(title: string, ...headings: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n`);
  row(...headings);
  row(...headings.map(() => '---'));
  return row;
}
