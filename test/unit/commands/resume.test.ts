import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replay, resume, run } from '../../../src/index.js';
import { randomStream } from '../../../src/support/random.js';
import { eventsOf, file, folder, LEARNERS, market, REFERENCES } from '../../support/index.js';

const ADVERSARIES = {
  stochastic: { kind: 'stochastic', weights: [3, 1, 1] },
  cycle: { kind: 'cycle', pattern: ['low', 'high', 'high'] },
  drift: { kind: 'drift', from: [1, 0, 0], to: [0, 1, 1] },
  phases: {
    kind: 'phases',
    phases: [{ share: 0.4, buyers: { kind: 'stochastic' } }, { buyers: { kind: 'cycle', pattern: ['mid'] } }],
  },
  sequence: { kind: 'sequence', file: file('names.txt', 'low\nmid\nhigh\nlow\n'), repeat: true },
  *generator({ types, random }) {
    for (;;) yield types[Math.floor(random() * 3)];
  },
};

const forgetful = {
  name: 'no-save',
  create({ candidates, random }) {
    let sales = 0;
    return {
      post: () => candidates[(sales + Math.floor(2 * random())) % 3],
      observe: ({ kind }) => (sales += Number(kind === 'sale')),
    };
  },
};

const engine = 'table';
const stopAt = (started, round, controller) => {
  started.events.subscribe((event) => event.round === round && controller.abort());
  return started.summary;
};

describe.each(Object.entries(ADVERSARIES))('against %s buyers', (name, buyers) => {
  test.each([...LEARNERS, ...REFERENCES, forgetful])(
    'a log cut anywhere resumes to the unbroken run: %j',
    async (learner) => {
      const scenario = { market, buyers, learner, rounds: 5000, seed: 1 };
      const unbroken = run(scenario, { log: false, engine });
      const events = JSON.stringify(await eventsOf(unbroken));
      const summary = await unbroken.summary;

      // An interruption first, so that there is a checkpoint to cut before, in or after.
      const log = file('run.jsonl');
      const controller = new AbortController();
      await stopAt(run(scenario, { log, engine, signal: controller.signal }), 700, controller);
      expect(await resume(log, { scenario, engine }).summary).toEqual({ ...summary, log });
      const whole = readFileSync(log);
      const random = randomStream(name, JSON.stringify(learner)).next;
      const header = whole.indexOf('\n');
      for (let cut = 0; cut < 2; cut++) {
        writeFileSync(log, whole.subarray(0, header + Math.floor(random() * (whole.length - header))));
        expect(await resume(log, { scenario, engine }).summary).toEqual({ ...summary, log });
        expect(JSON.stringify(await eventsOf(replay(log))) === events).toBe(true);
      }
    },
  );
});

test('a learner that can save is not fed the rounds before its checkpoint again', async () => {
  const heard = [];
  const create = () => ({
    post: () => [{ upTo: 10, price: 0.2 }],
    observe: ({ round }) => heard.push(round),
    save: () => 1,
    restore() {},
  });
  const scenario = { market, learner: { name: 'saver', create }, rounds: 6 };
  const log = file('run.jsonl');
  const controller = new AbortController();
  await stopAt(run(scenario, { log, signal: controller.signal }), 3, controller);
  await resume(log, { scenario }).summary;
  expect(heard).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a long run leaves checkpoints, so that after a kill the learner is fed only the rounds since', async () => {
  let firstHeard;
  const create = () => ({
    post: () => [{ upTo: 10, price: 0.2 }],
    observe: ({ round }) => void (firstHeard ??= round),
    save: () => 1,
    restore() {},
  });
  const scenario = { market, learner: { name: 'saver', create }, rounds: 270_000 };
  const log = file('run.jsonl');
  await run(scenario, { log, engine: 'direct' }).summary;
  writeFileSync(log, readFileSync(log, 'utf8').split('\n').slice(0, -3).join('\n'));
  firstHeard = undefined;
  await resume(log, { scenario }).summary;
  expect(firstHeard).toBe(262_145);
});

test('an alias that now leads to another file is changed code', async () => {
  const cwd = folder({
    'package.json': '{ "imports": { "#who": "./low.mjs" } }',
    'low.mjs': 'export default "low";',
    'also-low.mjs': 'export default "low"; // for now',
    's.mjs': `import who from '#who'; export default { market: ${JSON.stringify(market)}, rounds: 9, *buyers() { for (;;) yield who; } };`,
  });
  const log = join(cwd, 'run.jsonl');
  await run(join(cwd, 's.mjs'), { log, signal: AbortSignal.abort() }).summary;
  writeFileSync(join(cwd, 'package.json'), '{ "imports": { "#who": "./also-low.mjs" } }');
  await expect(resume(log).summary).rejects.toThrow('also-low.mjs has changed');
});

test('buyers that no longer repeat are refused, and the log is left alone', async () => {
  const log = file('run.jsonl');
  const controller = new AbortController();
  const scenario = (name) => ({ market, rounds: 9, buyers: () => Array(9).fill('low').with(1, name) });
  await stopAt(run(scenario('mid'), { log, signal: controller.signal }), 3, controller);
  const before = readFileSync(log, 'utf8');
  await expect(resume(log, { scenario: scenario('high') }).summary).rejects.toThrow(
    'differ from the log at round 2',
  );
  expect(readFileSync(log, 'utf8')).toBe(before);
});
