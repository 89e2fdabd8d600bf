import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { dirichlet, randomStream } from '../src/support/random.js';

/** Real learning curves are other people's data, so they are read from a folder outside the project. */
export const CURVES = resolve(process.env.DATAMARKET_CURVES ?? '../shared/curves');

export const typesIn = (file: string) => Number(/-m(\d+)\.csv$/.exec(file)?.[1]);

/** Their paths, by number of types. Empty if the folder is absent. */
export function curveFiles(): string[] {
  const files = existsSync(CURVES) ? readdirSync(CURVES).filter((file) => typesIn(file) > 0) : [];
  return files.sort((a, b) => typesIn(a) - typesIn(b) || (a < b ? -1 : 1)).map((file) => join(CURVES, file));
}

/** Equal weights, then five mixes drawn uniformly from the simplex. */
export function mixesOf(types: number): number[][] {
  const uneven = [1, 2, 3, 4, 5].map((seed) => dirichlet(randomStream(seed, 'bench').next, types));
  return [Array.from({ length: types }, () => 1 / types), ...uneven];
}
