import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { saveClean } from '../curves/clean.js';
import { fittedRows, isFitted, measuredTo, type FittedRow } from '../market/fitted.js';
import { typeNames } from '../market/market.js';
import { moneyOf, type Money } from '../market/money.js';
import { averaged, type Point } from '../market/valuation.js';
import type { PricesReport } from '../market/prices.js';
import { constantsOf } from '../planning/grids/constants.js';
import { learnerLabel, nameOf } from '../protocol/spec.js';
import { hasRivalsCode } from '../scenario/code.js';
import { afresh, resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import type { Departures } from '../simulation/departures.js';
import { InputError } from '../support/errors.js';
import { checkOutput } from '../support/files.js';
import { quote } from '../support/text.js';
import { countArrivals } from '../games/buyer-side.js';
import { withForesight } from '../games/foresight.js';
import { departuresOf } from '../games/departures.js';
import { hasOwnAgents } from '../games/engines.js';
import { planMarket, startGame } from '../games/start.js';

const BUYERS_TRIED = 1e6;
const ROUNDS_TRIED = 100;

export interface CheckOptions extends Overrides, Reporting {
  /** A .csv file in which to save the types' measured points, as `type,n,value`. */
  readonly out?: string;
  readonly force?: boolean;
}

/** A scenario as it was understood. */
export interface Checked extends Departures, Money {
  readonly name: string;
  readonly size: number;
  readonly types: readonly {
    readonly name: string;
    readonly budget: number;
    /** For a table: how many sizes it has. */
    readonly points?: number;
    /** For a table: its measured [n, value] points as read, before its budget and before dips are levelled. */
    readonly table?: readonly Point[];
    /** For an extended table: its fitted [n, value, low, high] rows up to the market's size, before its budget. */
    readonly extension?: readonly FittedRow[];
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

/** Reads a scenario, draws its first million buyers, gives plug-ins 100 rounds, and writes nothing but `out`. */
export async function check(source: Source, options: CheckOptions = {}): Promise<Checked> {
  const { out } = options;
  if (out !== undefined) {
    if (!/\.csv$/i.test(out))
      throw new InputError(`--out: ${out} will be a table of curves. End it in .csv.`);
    checkOutput(out, options.force);
  }
  const scenario = await resolveScenario(source, options);
  const { spec } = scenario;
  const planned = planMarket(spec, {}, options.onProgress);
  const { market } = planned;
  const counts = isReactive(spec.buyers)
    ? undefined
    : countArrivals(scenario, Math.min(spec.rounds, BUYERS_TRIED));
  if (scenario.code.learner || hasOwnAgents(spec) || hasRivalsCode(spec)) {
    const game = startGame(await withForesight(await afresh(scenario), 1, counts), planned, {
      onNote: options.onNote,
    });
    game.play(Math.min(spec.rounds, ROUNDS_TRIED));
    game.close();
  }
  const tables = market.types.map(({ valuation }, type) => {
    const written = scenario.written?.[type].valuation;
    if (valuation.kind !== 'table') return undefined;
    const points = written && 'points' in written ? averaged(written.points as Point[]) : valuation.points;
    // A log or a saved scenario has the fitted points too.
    return points.filter(([amount]) => amount <= measuredTo(valuation));
  });
  if (out !== undefined) {
    save(out, typeNames(market), tables, options.onNote);
    if (isFitted(market))
      options.onNote?.(
        `It has only the measured points. To fit the rest again, add --size ${market.size} --extend.`,
      );
  }
  return {
    name: spec.name,
    size: market.size,
    ...moneyOf(spec),
    types: market.types.map(({ name, valuation, budget, value }, type) => ({
      name,
      budget,
      ...(tables[type] && { points: tables[type].length, table: tables[type] }),
      ...('band' in valuation && { extension: fittedRows(valuation) }),
      value: value(market.size),
    })),
    buyers: nameOf(spec.buyers),
    ...departuresOf(spec),
    learner: learnerLabel(spec),
    prices: planned.report,
    rounds: spec.rounds,
    ...constantsOf(market),
  };
}

function save(
  out: string,
  names: readonly string[],
  tables: readonly (readonly Point[] | undefined)[],
  onNote: Reporting['onNote'],
): void {
  const curves = new Map(
    tables.map((points, type) => {
      if (points) return [names[type], points];
      throw new InputError(
        `--out saves measured points, and ${quote(names[type])} is a power law. Drop --out.`,
      );
    }),
  );
  const flags = saveClean(out, curves);
  onNote?.(`Saved ${out}.${flags && ` Read it with: ${flags}`}`);
}
