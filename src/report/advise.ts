import { resolve } from 'node:path';
import { adviceFor, type Advised, type AdviseOptions } from '../commands/advise.js';
import { fittedScenario } from '../commands/advise/scenario.js';
import type { Advice } from '../commands/advise/types.js';
import { rangeOf } from '../inference/range.js';
import { revenuesOf } from '../market/varied.js';
import type { Source } from '../scenario/types.js';
import { writeScenario } from '../scenario/write.js';
import { InputError } from '../support/errors.js';
import { checkOutput, writeWhole } from '../support/files.js';
import { printable } from '../support/text.js';
import { adviceFigures } from './advice-figures.js';
import type { AdviceData } from './data.js';
import { pageHtml } from './html.js';
import { listCsv } from './list-csv.js';

/** The page shows the advised prices times each of these. */
const FACTORS = Array.from({ length: 31 }, (_, k) => (10 + k) / 20);

export interface SavedAdviceOptions extends AdviseOptions {
  /** One file or several: a .yaml or .json scenario of the fitted market, an .html page, or the list as .csv. */
  readonly out?: string | readonly string[];
  readonly force?: boolean;
}

const WRITERS: readonly (readonly [RegExp, (path: string, advised: Advised) => void])[] = [
  [/\.(ya?ml|json)$/i, (path, advised) => writeScenario(path, fittedScenario(advised))],
  [/\.html?$/i, (path, advised) => writeWhole(path, pageHtml(adviceData(advised)))],
  [/\.csv$/i, (path, { advice }) => writeWhole(path, listCsv(advice))],
];

/** From a history of quotes to the budgets and the mix that it suggests, and a list to charge. */
export async function advise(source: Source, options: SavedAdviceOptions): Promise<Advice> {
  const { out = [], force, sales } = options ?? {};
  const saves = [out].flat().map((path) => {
    const write = WRITERS.find(([ending]) => ending.test(path))?.[1];
    if (!write)
      throw new InputError(
        `--out: ${path} will be a scenario, a page or a price list. End it in .yaml, .html or .csv.`,
      );
    if ([source, sales].some((given) => typeof given === 'string' && resolve(given) === resolve(path)))
      throw new InputError(`--out: ${path} is what the advice is read from. Choose another name.`);
    checkOutput(path, force);
    return (advised: Advised) => write(path, advised);
  });
  const advised = await adviceFor(source, options ?? {});
  for (const save of saves) save(advised);
  return advised.advice;
}

function adviceData({ advice, market, demands }: Advised): AdviceData {
  const { name, currency, priceList, revenue, current, trialRevenue, types } = advice;
  const times = (factor: number) => priceList.map(({ upTo, price }) => ({ upTo, price: factor * price }));
  return {
    kind: 'advice',
    name: printable(name),
    currency,
    figures: adviceFigures(advice),
    revenues: [revenue, current.revenue, trialRevenue],
    budgets: types.map(({ budget }, type) => ({ ...budget, guess: market.types[type].budget })),
    otherPrices: FACTORS.map((factor) => ({
      factor,
      ...rangeOf(revenuesOf(market, times(factor), demands)),
    })),
  };
}
