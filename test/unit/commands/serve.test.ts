import { expect, test } from 'vitest';
import { environment, InputError, replay } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { file, folder } from '../../support/index.js';
import { fixed, repliesIn, scenario, steps } from '../../support/serving.js';

async function serve(args, lines) {
  const { status, stdout } = await cli(['serve', ...args], folder(), { input: lines.join('\n') });
  return { status, replies: repliesIn(stdout) };
}

test('a bad line gets an error, and plays nothing', async () => {
  const bad = [
    '',
    'nonsense',
    'null',
    '{}',
    '{"candidate":99}',
    '{"candidate":"length"}',
    '{"steps":[{"upTo":1,"price":2}]}',
    '{"steps":[],"candidate":0}',
    'x'.repeat(5e6),
  ];
  const { replies, status } = await serve(['trap'], [...bad, '{"candidate":2}\r']);
  expect(replies.slice(1).map(({ kind }) => kind)).toEqual([...bad.map(() => 'error'), 'sale', 'end']);
  expect([status, replies.at(-2).round, replies.at(-1).complete]).toEqual([0, 1, false]);
  expect(replies.at(-3).message).toContain('longer than 4 MB');
});

test('a seller without beliefs is told no valuations, and flags that would leak are refused', async () => {
  const { replies } = await serve(['blind'], ['{"candidate":0}']);
  expect(Object.keys(replies[0])).toEqual(['kind', 'size', 'types', 'rounds', 'candidates', 'learnerSeed']);
  expect([replies[0].candidates, replies[1].message]).toEqual([[], expect.stringContaining('send steps')]);
  expect(await serve(['trap', '--events'], [])).toMatchObject({ status: 2, replies: [] });
});

test('an environment gives the caller the loop', async () => {
  const { context, step, close } = await environment(scenario, { log: false });
  expect(() => step([{ upTo: 10, price: -1 }])).toThrow(InputError);
  const heard = Array.from({ length: context.rounds }, () => step(context.evaluate(steps)));
  const { revenue, regret, sales } = await fixed().summary;
  expect(close()).toMatchObject({ revenue, regret, complete: true });
  expect(heard.filter(({ kind }) => kind === 'sale')).toHaveLength(sales);
  expect(() => step(steps)).toThrow('has ended');
});

test("a slow caller's rounds reach the log while it thinks", async () => {
  const log = file('run.jsonl');
  const { step, close } = await environment(scenario, { log });
  step(steps);
  await expect.poll(async () => (await replay(log).summary).rounds, { timeout: 30_000 }).toBe(1);
  close();
});
