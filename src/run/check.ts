import { constantsOf } from '../planning/grids/constants.js';
import type { PricesReport } from '../market/prices.js';
import { learnerName } from '../protocol/spec.js';
import { resolveScenario } from '../scenario/resolve.js';
import { countArrivals, createArrivals } from './cast.js';
import { Setting } from './setting.js';
import { Simulation } from './simulation.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';

const BUYERS_TRIED = 1e6;
const ROUNDS_TRIED = 100;

export interface CheckOptions extends Overrides, Reporting {}

/** A scenario as it was understood. */
export interface Checked {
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

/** Reads a scenario, draws its first million buyers, gives a plug-in 100 rounds, and writes nothing. */
export async function check(source: Source, options: CheckOptions = {}): Promise<Checked> {
  const scenario = await resolveScenario(source, options);
  const { spec } = scenario;
  const setting = new Setting(spec, {}, options.onProgress);
  const { market } = setting;
  countArrivals(scenario, Math.min(spec.rounds, BUYERS_TRIED));
  if (scenario.code.learner) {
    const { exchange } = new Simulation(scenario, setting, options);
    exchange.play(createArrivals(scenario), Math.min(spec.rounds, ROUNDS_TRIED), { aborted: false });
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
    buyers: spec.buyers.kind,
    learner: learnerName(spec.learner),
    prices: setting.prices.report,
    rounds: spec.rounds,
    ...constantsOf(market),
  };
}
