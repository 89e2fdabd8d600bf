import { expect, test } from 'vitest';
import { list } from '../../../src/index.js';
import { checkLearner } from '../../../src/testing.js';
import { market } from '../../support/index.js';

const { learners } = list();

test.each(learners.map(({ name }) => name).filter((name) => name !== 'fixed'))(
  '%s passes checkLearner',
  (name) => expect(checkLearner(name)).resolves.toBeUndefined(),
);

test.each(learners.filter(({ group }) => group === 'rivals').map(({ name }) => name))(
  '%s passes it against a rival',
  (name) =>
    expect(
      checkLearner(name, {
        sources: [{ market, rounds: 300, rivals: [{ name: 'other', learner: 'hedge' }] }],
      }),
    ).resolves.toBeUndefined(),
);

test('fixed passes it', () =>
  expect(
    checkLearner('fixed(steps=[{upTo: 10, price: 0.5}])', { sources: [{ market, rounds: 20 }] }),
  ).resolves.toBeUndefined());
