import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { branch, replay, report, resume, run } from '../../../src/index.js';
import { branched, direct, drift } from '../../support/branches.js';
import { cli } from '../../support/cli.js';
import { eventsOf, file, folder, LEARNERS, logOf, market, quiet, REFERENCES } from '../../support/index.js';
import { between } from '../../support/markets.js';

const linesOf = (log) => readFileSync(log, 'utf8').trimEnd().split('\n');

/** A log that was stopped and resumed, so that it has a checkpoint. */
async function withCheckpoint(scenario, round) {
  const log = file('run.jsonl');
  const stop = new AbortController();
  const stopped = run(scenario, { ...direct, log, signal: stop.signal });
  stopped.events.subscribe((event) => event.round === round && stop.abort());
  await stopped.summary;
  await resume(log, direct).summary;
  return log;
}

test.each([...LEARNERS, ...REFERENCES, 'explore'])(
  'a branch of %j that changes nothing equals its parent',
  async (learner) => {
    const parent = await withCheckpoint({ market, learner, buyers: drift, rounds: 400, seed: 3 }, 250);
    const again = replay(parent, { verify: true });
    const events = await eventsOf(again);
    for (const at of [0, 250, 251, 400, ...fc.sample(between(1, 399), 3)]) {
      const child = await branched(parent, { at });
      expect(child.events).toEqual(events);
      expect(child.summary).toEqual({ ...(await again.summary), log: child.log });
    }
  },
);

const CHANGES = [
  { seed: 9 },
  { learner: 'ucb1' },
  { learner: 'oracle' },
  { set: { 'learner.window': 5 } },
  { weights: [0, 0, 1] },
  { set: { 'buyers.to': [5, 1, 0] } },
  { rounds: 450 },
  { rounds: 250 },
  { seed: 9, learner: 'adaptive', weights: [1, 5, 1], rounds: 500 },
];

describe.each(CHANGES)('a branch with %j', (changes) => {
  const scenario = {
    market,
    learner: 'tracking',
    buyers: drift,
    behaviour: { kind: 'noisy', spread: 0.2 },
    rounds: 300,
    seed: 3,
  };

  test('keeps the first rounds, and then stands alone: it replays, verifies, resumes, branches and reports', async () => {
    const parent = await withCheckpoint(scenario, 50);
    const before = await eventsOf(replay(parent));
    const { log, events, summary } = await branched(parent, { at: 100, ...changes });
    rmSync(parent);
    expect(events.slice(1, 301)).toEqual(before.slice(1, 301));
    expect(events.slice(301, -1)).not.toEqual(before.slice(301, -1));
    expect(summary).toMatchObject({ rounds: changes.rounds ?? 300, complete: true });
    const again = replay(log, { verify: true });
    expect([await eventsOf(again), await again.summary]).toEqual([events, summary]);

    const lines = linesOf(log);
    for (let count = 1; count < lines.length; count++) {
      const cut = file('cut.jsonl', lines.slice(0, count).join('\n'));
      expect(await resume(cut, direct).summary).toEqual({ ...summary, log: cut });
    }
    for (const at of [70, 100, 200]) expect((await branched(log, { at })).events).toEqual(events);
    expect(existsSync((await report(log)).out)).toBe(true);
  });

  test('resumes from a checkpoint at any round', async () => {
    const parent = await logOf(scenario);
    const { summary } = await branched(parent, { at: 100, ...changes });
    for (const round of [40, 100, 101, 200]) {
      const log = file('stopped.jsonl');
      const stop = new AbortController();
      const stopped = branch(parent, { ...direct, at: 100, ...changes, log, signal: stop.signal });
      stopped.events.subscribe((event) => event.round === round && stop.abort());
      expect(await stopped.summary).toMatchObject({ rounds: round, complete: false });
      expect(await resume(log, direct).summary).toEqual({ ...summary, log });
    }
  });
});

test('a branch needs only the code that goes on, and a log alone never runs any', async () => {
  const learner = (name, price) => `export default { name: '${name}', params: { price: ${price} },
    create: ({ params }) => ({ post: () => [{ upTo: 10, price: params.price }], observe() {} }) };`;
  const cwd = folder({
    'a.mjs': learner('a', 0.2),
    'b.mjs': learner('b', 0.5),
    's.mjs': `export default { market: ${JSON.stringify(market)}, rounds: 20, *buyers() { for (;;) yield 'high'; } };`,
  });
  const stranger = { env: { XDG_STATE_HOME: folder() } };
  await cli(['run', 's.mjs', '--learner', 'a.mjs', '--log', 'a.jsonl'], cwd);
  const args = ['branch', 'a.jsonl', '--at', '10', '--learner', 'b.mjs(price=0.9)', '--json'];
  expect(await cli(args, cwd, stranger)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/add --scenario \S+s.mjs\.\n/),
  });
  rmSync(join(cwd, 'a.mjs'));
  expect((await cli([...args, '--log', 'b.jsonl'], cwd)).json().revenue).toBeCloseTo(11, 9);
  rmSync(join(cwd, 's.mjs'));
  expect(
    (await cli([...args, '--weights', '0,0,1', '--log', 'c.jsonl'], cwd, stranger)).json().revenue,
  ).toBeCloseTo(11, 9);
  expect(await cli(['replay', 'b.jsonl', '--verify', '--plug-in', 'b.mjs'], cwd)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Rounds up to 10 were sold by other code'),
  });
  const earlier = await cli(['branch', 'c.jsonl', '--at', '5', '--plug-in', 'b.mjs'], cwd, stranger);
  expect(earlier.stderr).toMatch(/add --scenario \S+s.mjs --plug-in \S+a.mjs\.\n/);
});

test.each([
  [{ at: 31 }, 'Use 0 to 30'],
  [{ at: 1.5 }, 'is not a round'],
  [{ at: 20, rounds: 10 }, 'it counts the shared rounds too'],
  [{ at: 30, seed: 2 }, 'Add --rounds'],
  [{ at: 5, set: { margin: 0.1 } }, 'a branch keeps its market'],
  [{ at: 5, learner: 'nope' }, '"nope" is unknown'],
  [{ at: 5, weights: [1] }, '1 weight for 3 types'],
])('%j is refused, and leaves no log', async (options, message) => {
  const log = file('new.jsonl');
  await expect(
    branch(await logOf({ market, rounds: 30, seed: 1 }), { ...options, log }).summary,
  ).rejects.toThrow(message);
  expect(existsSync(log)).toBe(false);
});

test('nothing replaces the log that it reads', async () => {
  const log = await logOf({ market, rounds: 30 });
  const before = readFileSync(log, 'utf8');
  const same = { log, force: true };
  for (const started of [
    branch(log, { at: 5, ...same }),
    run(log, same),
    replay(log, { learner: 'hedge', ...same }),
  ])
    await expect(started.summary).rejects.toThrow('cannot replace it');
  expect(readFileSync(log, 'utf8')).toBe(before);
  writeFileSync(log, linesOf(log)[0]);
  await expect(run(log, quiet).summary).rejects.toThrow('holds no rounds');
});

test('more rounds than the buyers have are refused before there is a log', async () => {
  const parent = await logOf(await logOf({ market, rounds: 20 }));
  const log = file('new.jsonl');
  await expect(branch(parent, { at: 10, rounds: 21, log }).summary).rejects.toThrow('as with --weights');
  expect(existsSync(log)).toBe(false);
  expect((await branched(parent, { at: 10, rounds: 21, weights: [1, 1, 1] })).summary.complete).toBe(true);
});
