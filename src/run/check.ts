import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import type { PricesReport } from '../market/prices.js';
import { constantsOf } from '../planning/grids/constants.js';
import { nameOf } from '../protocol/spec.js';
import { afresh, resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import type { Departures } from '../simulation/departures.js';
import { countArrivals, departuresOf } from './buyers.js';
import { hasOwnAgents } from './engines.js';
import { MarketRun } from './market-run.js';
import { PlannedMarket } from './planned-market.js';

const BUYERS_TRIED = 1e6;
const ROUNDS_TRIED = 100;

export interface CheckOptions extends Overrides, Reporting {}

/** A scenario as it was understood. */
export interface Checked extends Departures {
  readonly name: string;
  readonly size: number;
  readonly types: readonly {
    readonly name: string;
    readonly budget: number;
    /** For a table: how many sizes it has. */
    readonly points?: number;
    /** What all the data is worth to her. */
    readonly value: number;
  }[];
  readonly buyers: string;
  readonly learner: string;
  readonly prices: PricesReport;
  readonly rounds: number;
  /** The least constants of the paper's smoothness and diminishing-returns assumptions. */
  readonly L: number;
  readonly J: number;
}

/** Reads a scenario, draws its first million buyers, gives plug-ins 100 rounds, and writes nothing. */
export async function check(source: Source, options: CheckOptions = {}): Promise<Checked> {
  const scenario = await resolveScenario(source, options);
  const { spec } = scenario;
  const planned = new PlannedMarket(spec, {}, options.onProgress);
  const { market } = planned;
  const counts = isReactive(spec.buyers)
    ? undefined
    : countArrivals(scenario, Math.min(spec.rounds, BUYERS_TRIED));
  if (scenario.code.learner || hasOwnAgents(spec)) {
    const run = new MarketRun(await afresh(scenario), planned, { ...options, hindsight: counts });
    run.play(Math.min(spec.rounds, ROUNDS_TRIED));
    run.close();
  }
  return {
    name: spec.name,
    size: market.size,
    types: market.types.map(({ name, budget, valuation, value }) => ({
      name,
      budget,
      ...(valuation.kind === 'table' && { points: valuation.points.length }),
      value: value(market.size),
    })),
    buyers: nameOf(spec.buyers),
    ...departuresOf(spec),
    learner: nameOf(spec.learner),
    prices: planned.prices.report,
    rounds: spec.rounds,
    ...constantsOf(market),
  };
}
