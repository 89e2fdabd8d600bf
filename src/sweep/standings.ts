import { LIMITS } from '../support/limits.js';
import { criticalT, Sample, type Estimate } from '../support/statistics.js';

// Every pair of peers is compared seed by seed, by Student's t, and the pairs share one chance of a mistake
// (Bonferroni). Variances are not pooled, since one learner's may be zero and another's vast. All pairs count, and
// not only those with the leader, since the same runs chose the leader.

/** The chance that any interval of a contest misses its true gap. */
const RISK = 0.05;
/** The normal quantile at 80%: with the seeds that we advise, a true gap shows four times in five. */
const POWER_QUANTILE = 0.8416;
/** Advice on seeds is rough, so it is sought in steps of a tenth. */
const SEEDS_PER_STEP = 10;
/** Sums of the same payments in another order differ by less than this share of the revenue. */
const ROUNDING = 1e-9;

export interface Contender {
  /** By replicate. Less is better, and an unfinished run has none. */
  readonly losses: readonly (number | undefined)[];
  /** The means over its runs. */
  readonly loss: number;
  readonly revenue: number;
}

/** What the seeds show of one learner among its peers. */
export interface Standing {
  /** 1, plus the number of peers that are shown to be ahead of it. */
  readonly place: number;
  /** Whether no peer is shown to be ahead of it. True for the best too. */
  readonly isTiedWithBest: boolean;
  /** `behindBest`, with an interval that holds together with those of all other pairs of peers. */
  readonly jointlyBehindBest: Estimate | null;
  /** About how many seeds in all would end its tie with the best, if the gap is real and a sweep can have so many. */
  readonly seedsToTell?: number;
}

/** The standings of one contest's peers, in their order. In `rank`, a peer that is tied counts as half ahead. */
export function standingsOf(peers: readonly Contender[]): { standing: Standing; rank: number }[] {
  const order = peers.toSorted((a, b) => a.loss - b.loss);
  const pairs = Math.max(1, (order.length * (order.length - 1)) / 2);
  const criticals: number[] = [];
  const critical = (seeds: number) => (criticals[seeds] ??= criticalT(RISK / pairs, seeds - 1));
  const marginOf = ({ count, deviation }: Sample) => (critical(count) * deviation) / Math.sqrt(count);

  const ahead = order.map(() => 0);
  const behind = order.map(() => 0);
  order.forEach((own, position) => {
    if (own.losses.length < 2) return;
    for (let other = 0; other < position; other++) {
      const gaps = gapsBetween(own, order[other]);
      if (gaps.count < 2 || gaps.mean <= marginOf(gaps)) continue;
      ahead[position]++;
      behind[other]++;
    }
  });

  function jointEstimate(gaps: Sample): Estimate {
    const { mean, count } = gaps;
    return { mean, ci95: count < 2 ? null : [mean - marginOf(gaps), mean + marginOf(gaps)] };
  }

  function seedsToShow({ count, mean, deviation }: Sample): number | undefined {
    if (count < 2 || mean <= 0) return undefined;
    const most = LIMITS.sweepRuns / order.length;
    for (let seeds = count + 1; seeds <= most; seeds += Math.ceil(seeds / SEEDS_PER_STEP)) {
      if (mean * Math.sqrt(seeds) > (critical(seeds) + POWER_QUANTILE) * deviation) return seeds;
    }
    return undefined;
  }

  const positions = new Map(order.map((own, position) => [own, position]));
  return peers.map((own) => {
    const position = positions.get(own) ?? 0;
    const gaps = gapsBetween(own, order[0]);
    const isTiedWithBest = ahead[position] === 0;
    const seedsToTell = isTiedWithBest ? seedsToShow(gaps) : undefined;
    const standing = {
      place: 1 + ahead[position],
      isTiedWithBest,
      jointlyBehindBest: gaps.count > 0 ? jointEstimate(gaps) : null,
      ...(seedsToTell !== undefined && { seedsToTell }),
    };
    const tied = order.length - 1 - ahead[position] - behind[position];
    return { standing, rank: standing.place + tied / 2 };
  });
}

/** What `own` loses more than `peer`, in each replicate that both have finished. */
function gapsBetween(own: Contender, peer: Contender): Sample {
  const negligible = ROUNDING * Math.max(own.revenue, peer.revenue);
  const gaps = new Sample();
  own.losses.forEach((loss, replicate) => {
    const other = peer.losses[replicate];
    if (loss === undefined || other === undefined) return;
    gaps.add(Math.abs(loss - other) > negligible ? loss - other : 0);
  });
  return gaps;
}
