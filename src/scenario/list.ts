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
  frontier: ['The few curves that are optimal for some mix; the default', 'grow'],
  monotone: ['Algorithm 1: every amount, geometric prices, at most m steps', 'epsilon', 'method'],
  smooth: ['Algorithm 5: evenly spaced amounts', 'epsilon', 'method', 'L'],
  diminishing: ['Algorithm 2: amounts that thin out as n grows', 'epsilon', 'method', 'J'],
  'hartline-koltun': ['Table 1, reconstructed: any price at each amount', 'epsilon', 'method'],
  chawla: ['Table 1, reconstructed: powers of 1 + epsilon^2, any number of steps', 'epsilon', 'method'],
};

const GENERATOR_ENTRY: Entry = {
  name: GENERATOR,
  description: 'In a module: function* ({ types, rounds, random }) { yield name }, or defineArrivals',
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
