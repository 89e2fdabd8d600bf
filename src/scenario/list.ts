import { readFileSync } from 'node:fs';
import { GENERATOR } from '../../agents/buyers/arrivals/generator.js';
import { arrivalKinds } from '../../agents/buyers/arrivals/registry.js';
import { behaviours } from '../../agents/buyers/behaviours/registry.js';
import { learners } from '../../agents/learners/registry.js';
import type { PricesSpec } from '../market/prices.js';
import type { Descriptor } from '../protocol/descriptors.js';
import { bundledScenarios } from './load.js';

export interface Entry {
  readonly name: string;
  readonly description: string;
  readonly options: readonly string[];
  /** For a learner: what it is for. */
  readonly group?: string;
}

type Lines<Kind extends string> = Record<Kind, [description: string, ...options: string[]]>;

const PRICES: Lines<PricesSpec['kind']> = {
  frontier: ['The few curves that are the best one for some mix; the default', 'grow'],
  monotone: [
    "The paper's Algorithm 1: a grid with every amount, and at most one step for each type",
    'epsilon',
    'method',
  ],
  smooth: ["The paper's Algorithm 5: a grid with evenly spaced amounts", 'epsilon', 'method', 'L'],
  diminishing: [
    "The paper's Algorithm 2: a grid whose amounts lie further apart as they grow",
    'epsilon',
    'method',
    'J',
  ],
  'hartline-koltun': [
    "An earlier grid, rebuilt from the paper's Table 1: any price at each amount",
    'epsilon',
    'method',
  ],
  chawla: [
    "An earlier grid, rebuilt from the paper's Table 1: prices are powers of 1 + epsilon^2",
    'epsilon',
    'method',
  ],
};

const GENERATOR_ENTRY: Entry = {
  name: GENERATOR,
  description:
    'Your own code names each type, in a module: function* ({ types, rounds, random }) { yield name }, or defineArrivals',
  options: [],
};

function entryOf({ name, description, options }: Descriptor): Entry {
  return { name, description, options: Object.keys(options) };
}

/** Everything that a scenario or a flag can name. */
export function list(): Record<'learners' | 'prices' | 'buyers' | 'behaviours' | 'scenarios', Entry[]> {
  // Read as text, so that listing runs no module.
  const scenarios = [...bundledScenarios()].map(([name, file]) => {
    const description = /^\W*description"?: ['"]?(.*?)['"]?,?$/m.exec(readFileSync(file, 'utf8'))?.[1] ?? '';
    return { name, description, options: [] };
  });
  const referencesLast = learners.all.toSorted((a, b) => Number('create' in b) - Number('create' in a));
  return {
    learners: referencesLast.map((learner) => ({ ...entryOf(learner), group: learner.group })),
    prices: Object.entries(PRICES).map(([name, [description, ...options]]) => ({
      name,
      description,
      options,
    })),
    buyers: [...arrivalKinds.all.map(entryOf), GENERATOR_ENTRY],
    behaviours: behaviours.all.map(entryOf),
    scenarios,
  };
}
