import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import type { MarketSpec } from '../market/market.js';
import { levelled, valueAt, type Point, type Valuation } from '../market/valuation.js';
import { grouped, plural, quote, suggest } from '../support/text.js';
import { readCurves } from '../curves/read.js';
import type { MarketInput, TypeInput } from './types.js';
import type { Fail, Path } from '../protocol/descriptors.js';
import { tabulate } from './tabulate.js';

export interface Surroundings {
  /** Where relative paths start. */
  readonly folder: string;
  readonly fail: Fail;
  readonly flagThatSet?: (path: Path) => string | undefined;
  readonly onNote?: (note: string) => void;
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

/** `written` are the types before their tables were levelled. */
export async function resolveMarket(
  input: MarketInput,
  around: Surroundings,
): Promise<{ market: MarketSpec; written: readonly TypeInput[] }> {
  const { fail, onNote } = around;
  const fromFile = 'curves' in input;
  if (fromFile === 'types' in input)
    fail(['market'], 'give either types or curves, a file of learning curves.');
  const stray = Object.keys(input).find((key) => key !== 'size' && key !== 'types');
  if (!fromFile && stray) fail(['market', stray], 'this applies only to a curves file. Remove it.');
  const given = fromFile ? await typesFromFile(input, around) : input.types;

  const largest = given.map(({ valuation }) =>
    'points' in valuation ? valuation.points.reduce((most, [n]) => Math.max(most, n), 0) : NaN,
  );
  const size = input.size ?? Math.max(...largest);
  if (!(size >= 1)) fail(['market', 'size'], 'missing. Add it: the number of data points for sale.');

  const measured = Math.max(...largest.filter((n) => n > 0));
  if (measured > 0 && size > measured) {
    onNote?.(
      `The market has ${grouped(size)} data points, but no curve was measured past ${grouped(measured)}. Tables are taken as flat from there.`,
    );
  }

  let dips = 0;
  const types = given.map(({ name, valuation: written, budget = 1 }, index) => {
    const path = ['market', 'types', index];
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
      valuation = level.table;
    } else valuation = written;
    const top = budget * valueAt(valuation, size);
    if (top > 1) {
      const where = fromFile ? ['market', 'budgets', name] : [...path, 'budget'];
      fail(
        where,
        `${budget} lifts the value of all the data to ${top}. Values must stay within 0 to 1: lower it.`,
      );
    }
    return { name, valuation, budget };
  });
  if (dips > 0)
    onNote?.(`Levelled ${plural(dips, 'dip')} in the measured curves: a buyer can always discard data.`);
  return { market: { size, types }, written: given };
}

async function typesFromFile(
  input: Extract<MarketInput, { curves: string }>,
  around: Surroundings,
): Promise<TypeInput[]> {
  const curves = await readCurves(fileAt(input.curves, ['market', 'curves'], around), input, around.onNote);
  const budgets = new Map(Object.entries(input.budgets ?? {}));
  for (const name of budgets.keys()) {
    if (curves.has(name)) continue;
    around.fail(['market', 'budgets', name], `no type has this name. ${suggest(name, [...curves.keys()])}`);
  }
  return [...curves].map(([name, points]) => ({
    name,
    valuation: { kind: 'table', points },
    budget: budgets.get(name),
  }));
}
