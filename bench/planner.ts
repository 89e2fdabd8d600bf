import { createMarket, type MarketSpec } from '../dist/src/market/market.js';
import { optimum } from '../dist/src/planning/optimum.js';
import { dirichlet, randomStream } from '../dist/src/support/random.js';
import { resolveScenario } from '../dist/src/scenario/resolve.js';
import { mixesOf, typesIn } from './markets.js';
import { geometricMean, median, table, timed } from './measure.js';
import { solveWithHighs } from './peer.js';
import { marketFiles, nameOf } from './sources.js';

const marketIn = async (file: string) => (await resolveScenario(file)).spec.market;

/** A new market each time, so that nothing is reused from another case. */
const solve = (spec: MarketSpec, weights: number[]) => timed(() => optimum(createMarket(spec), weights));

/** Markets with more types take seconds a case, so they are shown case by case. */
const MANY_TYPES = 12;
const FEW_TYPES = 6;

function bandOf(types: number): string {
  if (types <= FEW_TYPES) return `up to ${FEW_TYPES} types`;
  return types <= MANY_TYPES ? `8 to ${MANY_TYPES} types` : `over ${MANY_TYPES} types`;
}

/** One case, by both solvers. `ours` and `theirs` are seconds. */
async function compare(spec: MarketSpec, weights: number[]) {
  const [ours, found] = await solve(spec, weights);
  const [theirs, peer] = await timed(() => solveWithHighs(createMarket(spec), weights));
  return { ours, theirs, found, peer };
}

function detailOf({ ours, theirs, found, peer }: Awaited<ReturnType<typeof compare>>, mix: number): string[] {
  return [
    mix === 0 ? 'equal' : `uneven ${mix}`,
    ours.toFixed(2),
    `${found.revenue.toFixed(6)}, gap ${(found.upperBound - found.revenue).toExponential(0)}`,
    theirs.toFixed(0),
    `${peer.revenue.toFixed(6)}${peer.finished ? '' : ', unfinished'}`,
  ];
}

export async function planner(): Promise<void> {
  const row = table(
    'Planner against HiGHS',
    'Market',
    'Planner, ms',
    'HiGHS, s',
    'Speed-up',
    'Least',
    'Largest difference',
    'HiGHS unfinished',
  );
  const speedUps = new Map<string, number[]>();
  const large: (string | number)[][] = [];
  for (const file of marketFiles()) {
    const spec = await marketIn(file);
    const cases = [];
    for (const weights of mixesOf(spec.types.length)) cases.push(await compare(spec, weights));
    if (spec.types.length > MANY_TYPES) large.push(...cases.map(detailOf));
    const ratios = cases.map(({ ours, theirs }) => theirs / ours);
    const finished = cases.filter(({ peer }) => peer.finished);
    row(
      nameOf(file),
      (1000 * median(cases.map(({ ours }) => ours))).toFixed(1),
      median(cases.map(({ theirs }) => theirs)).toFixed(2),
      geometricMean(ratios).toFixed(0),
      Math.min(...ratios).toFixed(0),
      Math.max(0, ...finished.map(({ found, peer }) => Math.abs(found.revenue - peer.revenue))).toExponential(
        0,
      ),
      cases.length - finished.length,
    );
    const band = bandOf(typesIn(file));
    speedUps.set(band, [...(speedUps.get(band) ?? []), ...ratios]);
  }
  for (const [band, ratios] of speedUps) {
    row(
      `**${band}**`,
      '',
      '',
      `**${geometricMean(ratios).toFixed(0)}**`,
      Math.min(...ratios).toFixed(0),
      '',
      '',
    );
  }
  const detail = table(
    `Over ${MANY_TYPES} types, case by case`,
    'Weights',
    'Planner, s',
    'Revenue',
    'HiGHS, s',
    'Revenue',
  );
  for (const cells of large) detail(...cells);
}

/** Five types are solved at once. With the most that a market may have, a search can use up its allowance of work. */
const POWER_LAW_MARKETS = [
  { types: 5, markets: 30 },
  { types: 64, markets: 3 },
];

function powerLawMarket(count: number, random: () => number): MarketSpec {
  const types = Array.from({ length: count }, (_, type) => ({
    name: String(type + 1),
    budget: 1,
    valuation: {
      kind: 'power-law' as const,
      alpha: 0.3 + 0.7 * random(),
      beta: 0.3 + 3 * random(),
      gamma: 0.1 + 0.5 * random(),
    },
  }));
  return { size: 1e9, types };
}

export async function powerLaws(): Promise<void> {
  const random = randomStream(1, 'power laws').next;
  const row = table('Power laws at N = 10^9', 'Types', 'Markets', 'Median, s', 'Slowest, s', 'Largest gap');
  for (const { types, markets } of POWER_LAW_MARKETS) {
    const cases = [];
    for (let k = 0; k < markets; k++)
      cases.push(await solve(powerLawMarket(types, random), dirichlet(random, types)));
    const times = cases.map(([seconds]) => seconds);
    const gaps = cases.map(([, found]) => found.upperBound - found.revenue);
    row(
      types,
      markets,
      median(times).toFixed(3),
      Math.max(...times).toFixed(3),
      Math.max(...gaps).toExponential(0),
    );
  }
}
