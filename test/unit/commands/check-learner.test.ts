import { expect, test } from 'vitest';
import { checkLearner } from '../../../src/testing.js';
import { market } from '../../support/index.js';

/** Its price follows its sales and its luck. `flaw` replaces a part of it. */
const learnerWith = (flaw) => ({
  name: 'mine',
  create({ market: { size }, random }) {
    const state = { sales: 0 };
    return {
      post: () => [{ upTo: size, price: (random() + (state.sales % 7)) / 10 }],
      observe: ({ kind }) => void (state.sales += Number(kind === 'sale')),
      save: () => ({ ...state }),
      restore: (saved) => Object.assign(state, saved),
      ...flaw(size),
    };
  },
});

test('a sound learner passes, with or without save', async () => {
  await expect(checkLearner(learnerWith(() => ({})))).resolves.toBeUndefined();
  const unsaved = learnerWith(() => ({ save: undefined, restore: undefined }));
  await expect(checkLearner(unsaved, { sources: [{ market, rounds: 20 }] })).resolves.toBeUndefined();
});

let calls = 0;
test.each([
  [
    /steady buyers: round 1.*price must be a number from 0 to 1/,
    (size) => ({ post: () => [{ upTo: size, price: 2 }] }),
  ],
  [/one type and one data point.*upTo must be/, () => ({ post: () => [{ upTo: 100, price: 0.5 }] })],
  [/The same seed must give the same run/, (size) => ({ post: () => [{ upTo: size, price: 1 / ++calls }] })],
  [/Make save\(\) return all its state/, () => ({ restore() {} })],
  [/must return plain JSON/, () => ({ save: () => new Float64Array(1) })],
  [/restore\(\) must exist/, () => ({ restore: undefined })],
])('it finds the flaw %s', (message, flaw) =>
  expect(checkLearner(learnerWith(flaw))).rejects.toThrow(message),
);
