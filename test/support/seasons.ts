import { table } from './index.js';

/** One data point, which each type values at one of these. */
export const marketOf = (...values) => ({
  size: 1,
  types: values.map((value, k) => ({ ...table(`t${k}`, [1, value]), budget: 1 })),
});

export const swap = marketOf(1, 0.8, 0.05);

export const seasons = (...list) => ({
  kind: 'seasons',
  seasons: list.map(([rounds, ...weights]) => ({ rounds, weights })),
});

/** On `swap`, a forecast alone loses in every one of these seasons. */
export const misleading = seasons([96, 177, 48, 775], [84, 932, 25, 44]);
