// The planner's peer: the plain mixed-integer program, solved by HiGHS. Benchmarks time it and tests consult it.
import loadHighs from 'highs';
import type { Market } from '../src/market/market.js';

interface Highs {
  solve(model: string, options: object): { Status: string; ObjectiveValue: number };
}

const highs = await (loadHighs as unknown as () => Promise<Highs>)();

/** HiGHS's tolerances are absolute. Unscaled, it calls answers optimal that are up to 4e-6 short. */
const SCALE = 1000;
/** Half of the gap that the planner counts as a proof. */
const GAP = 5e-7;

const term = (coefficient: number, name: string) =>
  `${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${name}`;

/**
 * For a market of tables. Each type picks one segment (z) and a position in it (y) that is a whole amount
 * (n). It maximises the sum of w (v(n) - u), where no type prefers another's purchase to her utility u.
 */
function programFor(market: Market, weights: readonly number[]): string {
  const sizes = market.types.flatMap(({ valuation }) =>
    'points' in valuation ? valuation.points.map(([n]) => n) : [],
  );
  const knots = [...new Set([0, ...sizes.filter((n) => n < market.size), market.size])].sort((a, b) => a - b);
  const segments = [...knots.keys()].slice(0, -1);
  const types = [...market.types.keys()];
  // The terms of f at the amount that type j is sold.
  const along = (j: number, f: (n: number) => number) =>
    segments
      .map((s) => `${term(f(knots[s]), `z${j}_${s}`)} ${term(f(knots[s + 1]) - f(knots[s]), `y${j}_${s}`)}`)
      .join('\n');
  const value = (i: number, n: number) => market.types[i].value(n);

  return [
    'Maximize',
    ...types.map(
      (j) => `${along(j, (n) => SCALE * weights[j] * value(j, n))} ${term(-SCALE * weights[j], `u${j}`)}`,
    ),
    'Subject To',
    ...types.flatMap((j) => [
      `${segments.map((s) => `+ z${j}_${s}`).join(' ')} = 1`,
      `${along(j, (n) => n)} - n${j} = 0`,
      ...segments.map((s) => `y${j}_${s} - z${j}_${s} <= 0`),
      ...types
        .filter((i) => i !== j)
        .map((i) => `${along(j, (n) => value(i, n) - value(j, n))} + u${j} - u${i} <= 0`),
    ]),
    'General',
    ...types.map((j) => `n${j}`),
    'Binary',
    ...types.flatMap((j) => segments.map((s) => `z${j}_${s}`)),
    'End',
  ].join('\n');
}

export function solveWithHighs(market: Market, weights: readonly number[], seconds = 120) {
  const { Status, ObjectiveValue } = highs.solve(programFor(market, weights), {
    time_limit: seconds,
    mip_rel_gap: 0,
    mip_abs_gap: SCALE * GAP,
    output_flag: false,
  });
  return { finished: Status === 'Optimal', revenue: ObjectiveValue / SCALE };
}
