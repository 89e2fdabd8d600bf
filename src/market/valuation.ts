/** v(n) = max(0, alpha - beta * n^-gamma). */
export interface PowerLaw {
  readonly kind: 'power-law';
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
}

export type Point = readonly [amount: number, value: number];

export type BandRow = readonly [amount: number, low: number, high: number];

/** Straight lines from (0, 0) through the points, flat after the last. Amounts rise and values never fall. */
export interface Table {
  readonly kind: 'table';
  readonly points: readonly Point[];
  /** Only if the last points are fitted, and not measured: the 90% band at each of those. */
  readonly band?: readonly BandRow[];
  /** With a band: the highest value that the fit allowed. */
  readonly ceiling?: number;
}

/** Always plain data, so that a log or a job can carry it. */
export type Valuation = PowerLaw | Table;

export function valueAt(valuation: Valuation, amount: number): number {
  if (amount <= 0) return 0;
  if (valuation.kind === 'power-law') {
    return Math.max(0, valuation.alpha - valuation.beta * amount ** -valuation.gamma);
  }
  const { points } = valuation;
  const next = firstBeyond(points, amount);
  const [n0, v0] = next > 0 ? points[next - 1] : [0, 0];
  if (next === points.length) return v0;
  const [n1, v1] = points[next];
  return v0 + ((v1 - v0) * (amount - n0)) / (n1 - n0);
}

function firstBeyond(points: readonly Point[], amount: number): number {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle][0] > amount) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Whole amounts strictly between `from` and `to` that cut the curve into straight or concave pieces. */
export function corners(valuation: Valuation, from: number, to: number): number[] {
  if (valuation.kind === 'table') {
    const { points } = valuation;
    return points.slice(firstBeyond(points, from), firstBeyond(points, to - 1)).map(([amount]) => amount);
  }
  const leavesZero = (valuation.beta / valuation.alpha) ** (1 / valuation.gamma);
  return [1, Math.floor(leavesZero), Math.ceil(leavesZero)].filter((n) => n > from && n < to);
}

/**
 * How far the curve rises above and sinks below its chord between two amounts, and the amount at which it is
 * farthest. Exact over whole amounts.
 */
export function aroundChord(
  valuation: Valuation,
  from: number,
  to: number,
): { above: number; below: number; farthest: number } {
  const start = valueAt(valuation, from);
  const slope = (valueAt(valuation, to) - start) / (to - from);
  // The farthest amount is a corner or, on a concave piece, where the curve is as steep as the chord.
  const extremes = corners(valuation, from, to);
  if (valuation.kind === 'power-law') {
    const tangent = ((valuation.beta * valuation.gamma) / slope) ** (1 / (valuation.gamma + 1));
    extremes.push(...[Math.floor(tangent), Math.ceil(tangent)].filter((n) => n > from && n < to));
  }
  let above = 0;
  let below = 0;
  let farthest = from;
  for (const amount of extremes) {
    const height = valueAt(valuation, amount) - start - slope * (amount - from);
    if (Math.abs(height) > Math.max(above, below)) farthest = amount;
    above = Math.max(above, height);
    below = Math.max(below, -height);
  }
  return { above, below, farthest };
}

/**
 * Measurements as a table: repeats at one amount are averaged, and a dip is raised to the running
 * maximum, because a buyer can always discard data. No data is worth nothing, so n = 0 is left out.
 */
export function levelled(measurements: readonly Point[]): { table: Table; dips: number } {
  let highest = 0;
  let dips = 0;
  const points = averaged(measurements).map(([amount, mean]): Point => {
    if (mean < highest) dips++;
    highest = Math.max(highest, mean);
    return [amount, highest];
  });
  return { table: { kind: 'table', points }, dips };
}

/** The mean at each amount above 0, in order of amount. */
export function averaged(measurements: readonly Point[]): Point[] {
  const isInOrder = measurements.every(([amount], k) => amount > (k > 0 ? measurements[k - 1][0] : 0));
  if (isInOrder) return [...measurements];
  const repeats = new Map<number, number[]>();
  for (const [amount, value] of measurements) {
    const values = repeats.get(amount);
    if (values) values.push(value);
    else if (amount > 0) repeats.set(amount, [value]);
  }
  return [...repeats].sort(([a], [b]) => a - b).map(([amount, values]): Point => [amount, meanOf(values)]);
}

/** Sorted and taken from the least, so that neither row order nor exact repeats move the last digit. */
export function meanOf(values: readonly number[]): number {
  if (values.length === 1) return values[0];
  const sorted = values.toSorted((a, b) => a - b);
  const [least] = sorted;
  return least + sorted.reduce((sum, value) => sum + (value - least), 0) / sorted.length;
}
