import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { branch, environment, InputError, replay, resume, run } from '../../../src/index.js';
import { CLI, eventsOf, file, folder, market, program, quiet, start, until } from '../../support/index.js';

const steps = [
  { upTo: 3, price: 0.3 },
  { upTo: 10, price: 0.6 },
];
const scenario = { name: 'shop', market, rounds: 500, seed: 987654 };
const fixed = () => run(scenario, { ...quiet, learner: { kind: 'fixed', steps } });

function serve(args, lines, cwd = folder()) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [CLI, 'serve', ...args], {
    cwd,
    input: lines.join('\n'),
    encoding: 'utf8',
  });
  return {
    status,
    stderr,
    replies: stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

test('a fixed curve gives the totals and the events of run, and no secrets', async () => {
  const log = file('served.jsonl');
  const source = file('s.mjs', `console.log('hello'); export default ${JSON.stringify(scenario)};`);
  const { replies } = serve([source, '--log', log], Array(510).fill(JSON.stringify({ steps })));
  const expected = fixed();
  const events = await eventsOf(expected);
  expect(replies).toHaveLength(502);
  expect(replies.at(-1)).toMatchObject({
    ...(await expected.summary),
    kind: 'end',
    learner: 'external',
    log,
  });
  expect((await eventsOf(replay(log))).slice(1)).toEqual(events.slice(1));
  expect(replies[0]).toMatchObject({ kind: 'start', size: 10, types: ['low', 'mid', 'high'], rounds: 500 });
  expect(JSON.stringify(replies[0])).not.toMatch(/987654|weights|seed/);
  expect(
    new Set(replies.filter(({ kind }) => kind === 'no-sale').map((reply) => Object.keys(reply).join())),
  ).toEqual(new Set(['kind,round']));
});

test('a bad line gets an error, and plays nothing', () => {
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
  const { replies, status } = serve(['trap'], [...bad, '{"candidate":2}\r']);
  expect(replies.slice(1).map(({ kind }) => kind)).toEqual([...bad.map(() => 'error'), 'sale', 'end']);
  expect([status, replies.at(-2).round, replies.at(-1).complete]).toEqual([0, 1, false]);
  expect(replies.at(-3).message).toContain('longer than 4 MB');
});

test('a seller without beliefs is told no valuations, and flags that would leak are refused', () => {
  const { replies } = serve(['blind'], ['{"candidate":0}']);
  expect(Object.keys(replies[0])).toEqual(['kind', 'size', 'types', 'rounds', 'candidates']);
  expect([replies[0].candidates, replies[1].message]).toEqual([[], expect.stringContaining('send steps')]);
  expect(serve(['trap', '--events'], [])).toMatchObject({ status: 2, replies: [] });
});

test.each([
  ['dies', ({ stdin, stdout }) => [stdin, stdout].forEach((stream) => stream.destroy())],
  ['interrupts', (child) => child.kill('SIGTERM')],
])('a caller that %s leaves a whole log', async (_, leave) => {
  const log = file('served.jsonl');
  const served = start(['serve', 'trap', '--log', log]);
  served.child.stdin.write('{"candidate":0}\n'.repeat(7));
  await until(() => served.stdout.includes('"round":7'));
  leave(served.child);
  await served.ended;
  expect((await replay(log).summary).rounds).toBe(7);
  expect(readdirSync(dirname(log))).toEqual(['served.jsonl']);
  await expect(resume(log).summary).rejects.toThrow('sold from outside');
  expect(await branch(log, { ...quiet, at: 7, learner: 'ucb', rounds: 20 }).summary).toMatchObject({
    complete: true,
  });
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

test('a program that never closes its environment leaves every round in the log', async () => {
  const log = file('run.jsonl');
  const script = `import { environment } from '${pathToFileURL(resolve('dist/src/index.js'))}';
    const { step } = await environment('trap', { log: ${JSON.stringify(log)} });
    for (let round = 0; round < 5; round++) step([{ upTo: 1, price: 0.5 }]);
    throw new Error('oops');`;
  expect(spawnSync(process.execPath, [file('caller.mjs', script)]).status).toBe(1);
  expect((await replay(log).summary).rounds).toBe(5);
});

const python = program('python3');

test.skipIf(!python)('the Python example earns what ucb does', async () => {
  const env = { ...process.env, DATAMARKET: `"${process.execPath}" "${CLI}"` };
  const cwd = folder();
  const printed = JSON.parse(
    execFileSync(python, [resolve('examples/learner.py'), 'trap', '--rounds', '3000'], { cwd, env }),
  );
  expect(printed.revenue).toBeCloseTo((await run('trap', { ...quiet, rounds: 3000 }).summary).revenue, 9);
  expect((await replay(join(cwd, printed.log)).summary).complete).toBe(true);
});

test("a slow caller's rounds reach the log while it thinks", async () => {
  const log = file('run.jsonl');
  const { step, close } = await environment(scenario, { log });
  step(steps);
  await expect.poll(async () => (await replay(log).summary).rounds, { timeout: 30_000 }).toBe(1);
  close();
});
