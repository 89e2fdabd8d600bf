import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { branch, replay, resume, run } from '../../../src/index.js';
import { eventsOf, file, folder, quiet, until } from '../../support/index.js';
import { CLI, program, spawned, start } from '../../support/processes.js';
import { fixed, repliesIn, scenario, steps } from '../../support/serving.js';

test('a fixed curve gives the totals and the events of run, and no secrets', async () => {
  const log = file('served.jsonl');
  const source = file('s.mjs', `console.log('hello'); export default ${JSON.stringify(scenario)};`);
  const input = Array(510).fill(JSON.stringify({ steps })).join('\n');
  const replies = repliesIn(spawned(['serve', source, '--log', log], folder(), { input }).stdout);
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

test('whatever way a module prints, standard output has only the replies', () => {
  const source = file(
    's.mjs',
    `import { stdout } from 'node:process';
    import imported, { log } from 'node:console';
    import { writeSync } from 'node:fs';
    process.stdout.write('a');
    stdout.write('b');
    writeSync(process.stdout.fd, 'c');
    imported.info('d');
    log('e');
    new console.Console(process.stdout).log('f');
    process.on('exit', () => process.stdout.write('g'));
    export default ${JSON.stringify(scenario)};`,
  );
  const input = JSON.stringify({ steps });
  const { stdout, stderr } = spawned(['serve', source, '--rounds', '1'], folder(), { input });
  expect(repliesIn(stdout).map(({ kind }) => kind)).toEqual(['start', expect.stringMatching(/sale/), 'end']);
  expect(stderr).toMatch(/abcd\ne\nf\n[^]*g$/);
});
