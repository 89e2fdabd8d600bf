import { expect, test } from 'vitest';
import { run } from '../../../../src/index.js';
import { ENGINES, eventsOf, market } from '../../../support/index.js';

const blind = { log: false, learner: 'explore', seed: 1, rounds: 1e5, set: { beliefs: 'none' } };

test.each([1, 2, 30, 3000])('plays %d rounds alike on every engine', async (rounds) => {
  const [first, ...others] = await Promise.all(
    ENGINES.map((engine) => eventsOf(run({ market }, { ...blind, rounds, engine }))),
  );
  expect(first.length).toBeGreaterThan(rounds);
  for (const events of others) expect(events).toEqual(first);
});
