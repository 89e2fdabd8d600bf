import { plan, type Scenario } from '../../dist/src/index.js';
import { GRID_KINDS } from '../../dist/src/market/prices.js';
import { roughSize } from '../../dist/src/planning/grids/count.js';
import { dirichlet, randomStream } from '../../dist/src/support/random.js';
import { estimate } from '../../dist/src/support/statistics.js';
import { fill, table } from './page.js';

const EPSILONS = [0.1, 0.03, 0.01, 0.003, 0.001];
const MIXES = Array.from({ length: 20 }, (_, seed) => dirichlet(randomStream(seed + 1, 'mix').next, 3));

const gentle = (name: string, knee: number, atKnee: number, top: number) => ({
  name,
  valuation: {
    kind: 'table' as const,
    points: [
      [knee, atKnee],
      [1e6, top],
    ],
  },
});
const MARKETS: Record<string, Scenario | string> = {
  steep: 'three-tiers',
  gentle: {
    market: { types: [gentle('a', 2e5, 0.4, 0.45), gentle('b', 4e5, 0.6, 0.7), gentle('c', 7e5, 0.8, 0.95)] },
  },
};

export async function gridExperiments(): Promise<void> {
  for (const [name, source] of Object.entries(MARKETS)) {
    const rows = [];
    for (const kind of GRID_KINDS) {
      const cells = [];
      for (const epsilon of EPSILONS) {
        const plans = await Promise.all(
          MIXES.map((weights) => plan(source, { weights, prices: kind, epsilon })),
        );
        const { size = '', log10Size = NaN, L = NaN, J = NaN } = plans[0].prices;
        cells.push({
          size,
          log10Size,
          L,
          J,
          ...estimate(plans.map((one) => one.optimum - one.revenue)),
        });
      }
      rows.push({ label: kind, points: cells });
    }
    const [{ L, J }] = rows[0].points;
    const headings = EPSILONS.map((epsilon) => `ε = ${epsilon}`);
    const lost = ({ mean, ci95 }: (typeof rows)[0]['points'][0]) =>
      `${(1e3 * mean).toFixed(3)} ± ${(1e3 * ((ci95?.[1] ?? mean) - mean)).toFixed(3)}`;
    await fill(
      `grids-${name}`,
      `Here L = ${Number(L.toPrecision(4))} and J = ${Number(J.toPrecision(4))}.`,
      table(
        ['Curves', ...headings],
        rows.map(({ label, points }) => [label, ...points.map(roughSize)]),
      ),
      table(
        ['Lost per 1,000 buyers', ...headings],
        rows.map(({ label, points }) => [label, ...points.map(lost)]),
      ),
    );
  }
}
