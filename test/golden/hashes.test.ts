import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as api from '../../src/index.js';
import { CASES } from './cases/index.js';
import { hashesOf } from './player.js';

/** Printed by scripts/golden.ts for a release. A difference is a change to what users get. */
const RELEASED = JSON.parse(readFileSync(new URL('hashes.json', import.meta.url), 'utf8'));

/** Between them they take each way through a round, and each way of starting a run. */
const ON_EVERY_ENGINE = [
  'learner adaptive',
  'learner explore',
  'learner full-information',
  'learner hedge',
  'learner oracle',
  'learner plug-in',
  'learner ucb',
  'learner ucb, growing frontier',
  'buyers phases',
  'buyers plug-in',
  'buyers reactive',
  'behaviour noisy',
  'behaviour plug-in',
  'beliefs, another market',
  'branch, everything',
  'branch of a branch, later',
  "branch at a stop's checkpoint",
  'resume hedge',
  'resume reactive buyers and plug-ins',
  'environment, to the end',
  'branch with rivals and persons',
];

describe.each([
  ['direct', Object.keys(CASES)],
  ['table', ON_EVERY_ENGINE],
  ['xstate', ON_EVERY_ENGINE],
])('as released, on %s', (engine, names) => {
  for (const name of names) {
    test(name, async () => {
      expect(await hashesOf(CASES[name], api, engine)).toEqual(RELEASED[name]);
    });
  }
});

test('every released hash still has its case', () => {
  expect(Object.keys(CASES).sort()).toEqual(Object.keys(RELEASED).sort());
});

test('every built-in has a case', () => {
  const { learners, buyers, behaviours, prices } = api.list();
  const groups = Object.entries({ learner: learners, buyers, behaviour: behaviours, prices });
  const names = groups.flatMap(([group, members]) => members.map(({ name }) => `${group} ${name}`));
  expect(names.filter((name) => !(name in CASES))).toEqual([]);
});
