import { moneyOf, type Money } from '../market/money.js';
import { bestBy } from '../market/weights.js';
import type { Departures } from '../simulation/departures.js';
import type { Summary } from '../simulation/summary.js';
import { estimate, type Estimate } from '../support/statistics.js';
import type { CellLabel } from './design.js';
import { runId, type SweepFolder } from './folder.js';

export interface SweepRun extends Summary {
  /** Its name in the sweep's folder. */
  readonly id: string;
  readonly setting: CellLabel['setting'];
  readonly replicate: number;
}

/** One learner at one horizon and setting, over the seeds. Intervals are [low, high], or null for one run. */
export interface Group extends CellLabel, Departures, Money {
  readonly runs: number;
  readonly meanRegret: number;
  readonly ci95: Estimate['ci95'];
  /** For stochastic buyers. */
  readonly expectedRegret?: Estimate;
  /** For reactive arrivals. Each learner then meets other buyers and another benchmark, so revenue ranks them. */
  readonly revenue?: Estimate;
  /** The learner with the least mean regret, or the most `revenue`, at this horizon and setting. */
  readonly best: string;
  /** What this learner earns less than the best one, paired seed by seed. Null if they share no finished seed. */
  readonly behindBest: Estimate | null;
}

function lossOf({ reactive, revenue, regret }: Summary): number {
  return reactive ? -revenue : regret;
}

/** The finished runs in a folder, in the manifest's order however they came in, and their statistics. */
export function resultsIn(folder: SweepFolder): { runs: SweepRun[]; groups: Group[] } {
  const { cells, seeds } = folder.manifest;
  const finished = cells.flatMap((cell, index) => {
    const runs = Array.from({ length: seeds }, (_, k): SweepRun[] => {
      const id = runId(index + 1, k + 1);
      const summary = folder.read(id)?.summary;
      return summary
        ? [{ id, setting: cell.setting, replicate: k + 1, ...summary, log: folder.logOf(id) ?? null }]
        : [];
    }).flat();
    const contest = JSON.stringify([cell.rounds, cell.setting]);
    return runs.length > 0 ? [{ cell, contest, runs, loss: estimate(runs.map(lossOf)) }] : [];
  });

  const groups = finished.map(({ cell, contest, runs }): Group => {
    const best = bestBy(
      finished.filter((other) => other.contest === contest),
      (other) => -other.loss.mean,
    );
    const rival = new Map(best.runs.map((run) => [run.replicate, lossOf(run)]));
    const gaps = runs
      .filter((run) => rival.has(run.replicate))
      .map((run) => lossOf(run) - (rival.get(run.replicate) ?? 0));
    const expected = runs.flatMap((run) => run.expectedRegret ?? []);
    const regret = estimate(runs.map((run) => run.regret));
    const { behaviour, reactive, beliefs } = runs[0];
    return {
      ...cell,
      ...(behaviour !== undefined && { behaviour }),
      ...(beliefs && { beliefs }),
      ...moneyOf(runs[0]),
      ...(reactive && { reactive, revenue: estimate(runs.map((run) => run.revenue)) }),
      runs: runs.length,
      meanRegret: regret.mean,
      ci95: regret.ci95,
      ...(expected.length > 0 && { expectedRegret: estimate(expected) }),
      best: best.cell.learner,
      behindBest: gaps.length > 0 ? estimate(gaps) : null,
    };
  });
  return { runs: finished.flatMap(({ runs }) => runs), groups };
}

/** The same group with its figures in its currency, for people to read. */
export function groupInMoney(group: Group): Group {
  const { scale = 1, expectedRegret, revenue, behindBest } = group;
  const regret = scaledBy(scale, { mean: group.meanRegret, ci95: group.ci95 });
  return {
    ...group,
    meanRegret: regret.mean,
    ci95: regret.ci95,
    expectedRegret: expectedRegret && scaledBy(scale, expectedRegret),
    revenue: revenue && scaledBy(scale, revenue),
    behindBest: behindBest && scaledBy(scale, behindBest),
  };
}

function scaledBy(factor: number, { mean, ci95 }: Estimate): Estimate {
  return { mean: factor * mean, ci95: ci95 && [factor * ci95[0], factor * ci95[1]] };
}
