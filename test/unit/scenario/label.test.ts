import { expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { market, quiet } from '../../support/index.js';

test.each([
  ['tracking(windo=50)', 'Did you mean "window"?'],
  ['tracking(window=soon)', '--learner tracking(window=soon): learner.window: expected a number'],
  ['tracking(50)', 'cannot read "50"'],
  ['tracking(window=50', 'Write it as in tracking(window=50)'],
  ['tracking(window=5,window=6)', 'gives learner.window different values'],
  ['trackin(window=5)', 'Did you mean "tracking"?'],
])('the label %s is refused', (learner, message) =>
  expect(run('flip', { ...quiet, learner }).summary).rejects.toThrow(message),
);

test('a label may hold lists, and may stand in a scenario', async () => {
  const learner = 'fixed(steps=[{upTo: 3, price: 0.1}, {upTo: 10, price: 0.9}])';
  const lastSteps = [
    { upTo: 3, price: 0.1 },
    { upTo: 10, price: 0.9 },
  ];
  expect(await run({ market, learner, rounds: 5 }, quiet).summary).toMatchObject({ learner, lastSteps });
  expect(await run({ market, rounds: 5 }, { ...quiet, learner }).summary).toMatchObject({
    learner,
    lastSteps,
  });
});
