import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { standingsOf } from '../../../src/sweep/standings.js';

const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;
const contest = (...rivals) =>
  standingsOf(
    rivals.map((losses) => ({ losses, loss: meanOf(losses.filter(Number.isFinite)), revenue: 100 })),
  ).map(({ standing, rank }) => ({ ...standing, rank }));

function normal(seed) {
  const random = seedrandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

test.each([
  [5, 'equal', () => 1],
  [20, 'equal', () => 1],
  [5, 'unequal', (k) => 3 ** k],
])(
  'with %i seeds and %s spreads, one in twenty contests of ten twins calls any behind',
  (seeds, _, spread) => {
    const draw = normal('twins');
    const isWrong = times(2000, () => {
      const luck = times(seeds, () => 50 * draw());
      const twins = times(10, (k) => luck.map((shared) => shared + spread(k) * draw()));
      return Number(contest(...twins).some(({ isTiedWithBest }) => !isTiedWithBest));
    });
    expect(meanOf(isWrong)).toBeLessThan(0.06);
    expect(meanOf(isWrong)).toBeGreaterThan(0.01);
  },
);

test('the interval is that of the paired gaps, with the risk shared among all pairs', () => {
  // The gaps are 1 to 8, whose variance is 6. SciPy's t for 7 degrees of freedom and a chance of 0.05 / 3 is 3.127552.
  const luck = [90, 10, 50, 70, 20, 0, 40, 30];
  const [behind] = contest(
    luck.map((loss, k) => loss + k + 1),
    luck,
    luck,
  );
  const margin = 3.127552 * Math.sqrt(6 / 8);
  expect(behind).toEqual({
    place: 3,
    rank: 3,
    isTiedWithBest: false,
    jointlyBehindBest: {
      mean: 4.5,
      ci95: [expect.closeTo(4.5 - margin, 5), expect.closeTo(4.5 + margin, 5)],
    },
  });
});

test('a learner that is surely behind another is not tied with a leader whose luck varies', () => {
  expect(contest([-100, 0, 97], [1, 1, 1], [2, 2, 2])).toMatchObject([
    { place: 1, rank: 2, isTiedWithBest: true },
    { place: 1, rank: 1.5, isTiedWithBest: true },
    { place: 2, rank: 2.5, isTiedWithBest: false },
  ]);
});

test.each([
  ['rounding', [0.3, 0.3], [0.1 + 0.2, 0.1 + 0.2]],
  ['one seed', [0], [99]],
  ['one seed that both have finished', [0, 0, undefined], [undefined, 99, 99]],
])('%s tells no learner from another', (_, first, second) => {
  const [, standing] = contest(first, second);
  expect(standing).toMatchObject({ isTiedWithBest: true, rank: 1.5 });
  expect(standing.seedsToTell).toBeUndefined();
});

test('the advised number of seeds shows a real gap about four times in five', () => {
  // These gaps have a mean of 0.5 and a standard deviation of 1.
  const [, { seedsToTell }] = contest([0, 0, 0], [-0.5, 0.5, 1.5]);
  const draw = normal('power');
  const isShown = times(1000, () => {
    const [, worse] = contest(
      times(seedsToTell, () => 0),
      times(seedsToTell, () => 0.5 + draw()),
    );
    return Number(!worse.isTiedWithBest);
  });
  expect(meanOf(isShown)).toBeGreaterThan(0.76);
  expect(meanOf(isShown)).toBeLessThan(0.88);
});
