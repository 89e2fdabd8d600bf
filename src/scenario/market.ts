import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import type { MarketSpec } from '../market/market.js';
import { levelled, valueAt, type Point, type Table, type Valuation } from '../market/valuation.js';
import { plural, quote, quoteAll, suggest } from '../support/text.js';
import type { CurveOptions } from '../curves/options.js';
import { readCurves } from '../curves/read.js';
import type { MarketInput, TypeInput } from './types.js';
import type { Fail, Path } from '../protocol/descriptors.js';
import { hasSoundBand, reaching, reachNote } from './extension.js';
import { tabulate } from './tabulate.js';

export interface Surroundings {
  /** Where relative paths start. */
  readonly folder: string;
  readonly fail: Fail;
  readonly flagThatSet?: (path: Path) => string | undefined;
  readonly onNote?: (note: string) => void;
  /** The true market's `extend`, which holds for a believed one that has none of its own. */
  readonly extend?: boolean;
}

/** A path in a scenario, which must lead to a file. One that was typed in a flag may start at the current folder too. */
export function fileAt(
  given: string,
  path: Path,
  { folder, fail, flagThatSet, onNote }: Surroundings,
): string {
  const beside = isAbsolute(given) ? given : join(folder, given);
  const isTyped = flagThatSet?.(path) !== undefined && resolve(given) !== resolve(beside);
  if (isTyped && existsSync(given)) {
    if (!existsSync(beside)) return given;
    onNote?.(`Using ${beside}, beside the scenario. For the ${given} in this folder, give its full path.`);
  }
  if (existsSync(beside)) return beside;
  return fail(
    path,
    isTyped
      ? `there is no file ${given}, in this folder or in ${folder}. Check the path.`
      : `there is no file ${beside}. Paths start at the scenario's folder.`,
  );
}

/** A market whose budgets are still as they were given, so perhaps money. */
export interface ResolvedMarket {
  readonly market: MarketSpec;
  /** The types before their tables were levelled. */
  readonly written: readonly TypeInput[];
  readonly curveOptions?: CurveOptions;
}

const SHARED_KEYS = ['size', 'extend', 'types', 'budgets', 'currency'];

/** `root` is the scenario's key that holds it. */
export async function resolveMarket(
  input: MarketInput,
  around: Surroundings,
  root: 'market' | 'beliefs' = 'market',
): Promise<ResolvedMarket> {
  const { fail, onNote } = around;
  const fromFile = 'curves' in input;
  if (fromFile === 'types' in input) fail([root], 'give either types or curves, a file of learning curves.');
  const stray = Object.keys(input).find((key) => !SHARED_KEYS.includes(key));
  if (!fromFile && stray) fail([root, stray], 'this applies only to a curves file. Remove it.');
  const given = withBudgets(
    fromFile ? await typesFromFile(input, root, around) : input.types,
    input,
    root,
    fail,
  );

  const largest = given.map(({ valuation }) =>
    'points' in valuation ? valuation.points.reduce((most, [n]) => Math.max(most, n), 0) : NaN,
  );
  const size = input.size ?? Math.max(...largest);
  if (!(size >= 1)) fail([root, 'size'], 'missing. Add it: the number of data points for sale.');

  const reach = {
    size,
    extend: input.extend ?? around.extend,
    ceiling: 1 - ((fromFile && input.baseline) || 0),
  };

  let dips = 0;
  const types = given.map(({ name, valuation: written, budget = 1 }, index) => {
    const path = [root, 'types', index];
    if (given.findIndex((other) => other.name === name) < index) {
      fail([...path, 'name'], `duplicate name ${quote(name)}. Give each type its own.`);
    }
    if (name === '__proto__') fail([...path, 'name'], 'this name is reserved. Choose another.');
    let valuation: Valuation;
    if (typeof written === 'function') {
      valuation = {
        kind: 'table',
        points: tabulate(written, size, (why) => fail([...path, 'valuation'], why)),
      };
    } else if (written.kind === 'table') {
      const level = levelled(written.points as Point[]);
      dips += level.dips;
      const table = { ...written, points: level.table.points } as Table;
      if (!hasSoundBand(table)) {
        fail(
          [...path, 'valuation', 'band'],
          'it needs a row [n, low, high] around each of the last points, and must never fall. Correct it, or remove it with those points and use --extend.',
        );
      }
      valuation = reaching(name, table, reach, (why) => fail([root, 'extend'], why));
    } else valuation = written;
    const top = budget * valueAt(valuation, size);
    if (top > 1 && input.currency === undefined) {
      const where = Object.hasOwn(input.budgets ?? {}, name) ? [root, 'budgets', name] : [...path, 'budget'];
      fail(
        where,
        `${budget} lifts the ${'band' in valuation ? 'fitted ' : ''}value of all the data to ${top}. Values must stay within 0 to 1: lower it, or name a currency, as with --currency USD.`,
      );
    }
    return { name, valuation, budget };
  });
  const market = { size, types };
  const note = reachNote(market, given, input.extend, root === 'beliefs');
  if (note) onNote?.(note);
  if (dips > 0)
    onNote?.(`Levelled ${plural(dips, 'dip')} in the measured curves: a buyer can always discard data.`);
  return { market, written: given, ...(fromFile && { curveOptions: input }) };
}

async function typesFromFile(
  input: Extract<MarketInput, { curves: string }>,
  root: string,
  around: Surroundings,
): Promise<TypeInput[]> {
  const curves = await readCurves(fileAt(input.curves, [root, 'curves'], around), input, around.onNote);
  return [...curves].map(([name, points]) => ({ name, valuation: { kind: 'table', points } }));
}

function withBudgets(types: readonly TypeInput[], input: MarketInput, root: string, fail: Fail): TypeInput[] {
  const budgets = new Map(Object.entries(input.budgets ?? {}));
  const names = types.map(({ name }) => name);
  const unknown = [...budgets.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    fail([root, 'budgets', unknown], `no type has this name. ${suggest(unknown, names)}`);
  const budgeted = types.map((type) => ({ ...type, budget: budgets.get(type.name) ?? type.budget }));
  // The default of 1 would be one dollar, beside the others' thousands.
  const isMoney = input.currency !== undefined && budgeted.some(({ budget = 1 }) => budget > 1);
  const lacking = budgeted.filter(({ budget }) => budget === undefined).map(({ name }) => name);
  if (isMoney && lacking.length > 0)
    fail(
      [root, 'budgets'],
      `in a currency each type needs one. Add ${quoteAll(lacking)}, as with --budgets NAME=500.`,
    );
  return budgeted;
}
