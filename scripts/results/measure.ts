import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sweep, type Scenario, type SweepResult } from '../../dist/src/index.js';
import type { Estimate } from '../../dist/src/support/statistics.js';
import type { Line } from './page.js';

export const SEEDS = 20;
const LEARNERS = ['adaptive', 'ucb', 'thompson', 'hedge', 'ftpl', 'ucb1', 'exp3'];

/** Equally likely types, who value only the last data point. Price 1 earns 1 / m, and each other sensible price `gap` less. */
export function ladder(types: number, gap: number, size = 1): Scenario {
  const value = (rank: number) => (rank === 1 ? 1 : (1 - types * gap) / rank);
  const ranks = Array.from({ length: types }, (_, k) => k + 1);
  return {
    market: {
      types: ranks.map((rank) => ({
        name: `type ${rank}`,
        valuation: {
          kind: 'table',
          points: [
            [size - 1, 0],
            [size, value(rank)],
          ],
        },
      })),
    },
    seed: types,
  };
}

export async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'datamarket-results-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true }));
}

export async function swept(
  source: Parameters<typeof sweep>[0],
  options: Parameters<typeof sweep>[1],
): Promise<SweepResult> {
  const result = await inScratch((out) => sweep(source, { seeds: SEEDS, out, ...options }));
  if (result.failures.length > 0) throw new Error(result.failures[0].error);
  return result;
}

/** Each learner's expected regret. */
export async function regrets(source: Scenario | string, rounds: number, options = {}): Promise<Estimate[]> {
  const { groups } = await swept(source, { learners: LEARNERS, rounds: [rounds], ...options });
  return groups.flatMap(({ expectedRegret }) => expectedRegret ?? []);
}

export async function against(
  xs: readonly number[],
  measure: (x: number) => Promise<Estimate[]>,
  labels = LEARNERS,
): Promise<Line[]> {
  const columns = [];
  for (const x of xs) columns.push(await measure(x));
  return labels.map((label, row) => ({
    label,
    points: columns.map((column, k) => ({ x: xs[k], ...column[row] })),
  }));
}
