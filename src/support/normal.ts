/** Past this many deviations, a tail is under 1e-17. */
const REACH = 8.5;
/** With this many knots to a deviation, the cubics between them are good to 1e-12. */
const KNOTS = 256;
const CELLS = 2 * REACH * KNOTS;
/** A cubic has four. */
const COEFFICIENTS = 4;

const density = (z: number) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** 1/2 + density (z + z^3/3 + z^5/15 + ...), whose terms all have one sign. */
function bySeries(z: number): number {
  let series = 0;
  for (let term = z, odd = 3; series + term !== series; term *= (z * z) / odd, odd += 2) series += term;
  return Math.min(1, Math.max(0, 1 / 2 + density(z) * series));
}

/** For each cell, the cubic that has the right value and slope at both its ends. */
function tabulated(): Float64Array {
  const table = new Float64Array(COEFFICIENTS * CELLS);
  for (let cell = 0; cell < CELLS; cell++) {
    const from = cell / KNOTS - REACH;
    const to = from + 1 / KNOTS;
    const start = bySeries(from);
    const rise = bySeries(to) - start;
    const first = density(from) / KNOTS;
    const last = density(to) / KNOTS;
    table.set([start, first, 3 * rise - 2 * first - last, first + last - 2 * rise], COEFFICIENTS * cell);
  }
  return table;
}

let cubics: Float64Array | undefined;

/** The chance that a standard normal draw is below `z`. A sampler asks a hundred million times, hence the table. */
export function normalCdf(z: number): number {
  const place = (z + REACH) * KNOTS;
  if (!(place > 0)) return 0;
  if (place >= CELLS) return 1;
  const table = (cubics ??= tabulated());
  const cell = place | 0;
  const t = place - cell;
  const at = COEFFICIENTS * cell;
  return table[at] + t * (table[at + 1] + t * (table[at + 2] + t * table[at + 3]));
}
