import { moneyOf, type Money } from '../market/money.js';
import { bestBy } from '../market/weights.js';
import { withParams } from '../scenario/label.js';
import type { Departures } from '../simulation/departures.js';
import { benchmarkShare } from '../simulation/recommendation.js';
import type { Summary } from '../simulation/summary.js';
import { estimate, scaledBy, type Estimate } from '../support/statistics.js';
import type { CellLabel } from './design.js';
import { runId, type SweepFolder } from './folder.js';
import { overallRanking, type Overall, type Peer } from './overall.js';
import { contestsOf, labelOf } from './ranking.js';
import { standingsOf, type Contender, type Standing } from './standings.js';
import { haveVariants, learnerParams } from './variants.js';

export interface SweepRun extends Summary {
  /** Its name in the sweep's folder. */
  readonly id: string;
  readonly source?: string;
  readonly setting: CellLabel['setting'];
  readonly replicate: number;
}

/** One learner at one horizon and setting, over the seeds. Intervals are [low, high], or null for one run. */
export interface Group extends CellLabel, Departures, Money, Standing {
  /** If `--set learner.NAME` makes variants: the learner with its parameters, as in `tracking(window=50)`. */
  readonly label?: string;
  readonly runs: number;
  readonly meanRegret: number;
  readonly ci95: Estimate['ci95'];
  /** The revenue as a share of the benchmark, without the luck of the draw where that is known. */
  readonly benchmarkShare: Estimate;
  /** For stochastic buyers. */
  readonly expectedRegret?: Estimate;
  /** The mean of the runs' own, if any has one. */
  readonly candidateRegret?: number;
  /** For reactive arrivals or rivals. Each learner then has another benchmark, so revenue ranks them. */
  readonly revenue?: Estimate;
  /** With rivals. */
  readonly monopolyShare?: Estimate;
  /** The peer with the least mean regret, or the most `revenue`: its `label`, or else its `learner`. */
  readonly best: string;
  /** What this learner earns less than the best one, paired seed by seed. Null if they share no finished seed. */
  readonly behindBest: Estimate | null;
}

function lossOf({ reactive, rivals, revenue, regret }: Summary): number {
  return reactive || rivals ? -revenue : regret;
}

export interface Results {
  readonly groups: readonly Group[];
  /** With several sources: the learners over all of them. */
  readonly overall?: readonly Overall[];
  readonly runs: readonly SweepRun[];
}

interface Finished extends Contender {
  readonly cell: Pick<Group, keyof CellLabel | 'label'>;
  readonly runs: readonly SweepRun[];
}

/**
 * The finished runs in a folder, in the manifest's order however they came in, and their statistics.
 * `part` names some of its cells by their numbers, and the first so many seeds.
 */
export function resultsIn(
  folder: SweepFolder,
  part?: { numbers: readonly number[]; seeds: number },
): Results {
  const { manifest } = folder;
  const { numbers, seeds } = part ?? { numbers: manifest.cells.map((_, k) => k + 1), seeds: manifest.seeds };
  const cells = numbers.map((number) => manifest.cells[number - 1]);
  const hasSources = new Set(cells.map(({ source }) => source)).size > 1;
  const hasVariants = folder.rules.pairsVariants && haveVariants(cells.map(({ setting }) => setting));

  const finished = cells.flatMap(({ learner, rounds, setting, source }, k): Finished[] => {
    const sourced = hasSources ? { source } : {};
    const runs = Array.from({ length: seeds }, (_, at): SweepRun[] => {
      const id = runId(numbers[k], at + 1);
      const summary = folder.read(id)?.summary;
      return summary
        ? [{ id, ...sourced, setting, replicate: at + 1, ...summary, log: folder.logOf(id) ?? null }]
        : [];
    }).flat();
    const cell = {
      learner,
      ...(hasVariants && { label: withParams(learner, learnerParams(setting)) }),
      rounds,
      setting,
      ...sourced,
    };
    return runs.length > 0 ? [{ cell, runs, ...asContender(runs) }] : [];
  });

  const groupOfCell = new Map<Finished, Group>();
  const contests = contestsOf(finished, ({ cell }) => cell).map((peers) => {
    const best = bestBy(peers, ({ loss }) => -loss);
    return standingsOf(peers).map(({ standing, rank }, k): Peer => {
      const own = peers[k];
      groupOfCell.set(own, { ...groupOf(own, best), ...standing });
      const { cell, loss, revenue } = own;
      return {
        label: labelOf(cell),
        loss,
        revenue,
        rankWithTies: rank,
        isTiedWithBest: standing.isTiedWithBest,
      };
    });
  });
  return {
    groups: finished.flatMap((own) => groupOfCell.get(own) ?? []),
    ...(hasSources && { overall: overallRanking(contests) }),
    runs: finished.flatMap(({ runs }) => runs),
  };
}

function asContender(runs: readonly SweepRun[]): Contender {
  const losses: number[] = [];
  for (const run of runs) losses[run.replicate - 1] = lossOf(run);
  return {
    losses,
    loss: estimate(runs.map(lossOf)).mean,
    revenue: estimate(runs.map(({ revenue }) => revenue)).mean,
  };
}

function groupOf({ cell, runs }: Finished, best: Finished): Omit<Group, keyof Standing> {
  const gaps = runs.flatMap((run) => {
    const peer = best.losses[run.replicate - 1];
    return peer === undefined ? [] : lossOf(run) - peer;
  });
  const expected = runs.flatMap((run) => run.expectedRegret ?? []);
  const regret = estimate(runs.map((run) => run.regret));
  const candidateRegret = estimate(runs.map((run) => run.candidateRegret ?? 0)).mean;
  const { behaviour, spreads, fittedFrom, reactive, beliefs, rivals } = runs[0];
  return {
    ...cell,
    ...(behaviour !== undefined && { behaviour }),
    ...(spreads && { spreads }),
    ...(fittedFrom !== undefined && { fittedFrom }),
    ...(beliefs && { beliefs }),
    ...moneyOf(runs[0]),
    ...(reactive && { reactive }),
    ...((reactive ?? rivals) && { revenue: estimate(runs.map((run) => run.revenue)) }),
    ...(rivals && { rivals, monopolyShare: estimate(runs.map((run) => run.monopolyShare ?? 0)) }),
    runs: runs.length,
    meanRegret: regret.mean,
    ci95: regret.ci95,
    benchmarkShare: estimate(runs.map(benchmarkShare)),
    ...(expected.length > 0 && { expectedRegret: estimate(expected) }),
    ...(candidateRegret > 0 && { candidateRegret }),
    best: labelOf(best.cell),
    behindBest: gaps.length > 0 ? estimate(gaps) : null,
  };
}

/** The same group with its figures in its currency, for people to read. */
export function groupInMoney(group: Group): Group {
  const { scale = 1, expectedRegret, candidateRegret, revenue, behindBest, jointlyBehindBest } = group;
  const regret = scaledBy(scale, { mean: group.meanRegret, ci95: group.ci95 });
  return {
    ...group,
    meanRegret: regret.mean,
    ci95: regret.ci95,
    expectedRegret: expectedRegret && scaledBy(scale, expectedRegret),
    candidateRegret: candidateRegret && scale * candidateRegret,
    revenue: revenue && scaledBy(scale, revenue),
    behindBest: behindBest && scaledBy(scale, behindBest),
    jointlyBehindBest: jointlyBehindBest && scaledBy(scale, jointlyBehindBest),
  };
}
