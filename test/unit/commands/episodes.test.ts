import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { environment, replay } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { folder, market } from '../../support/index.js';

const SCENARIO = { market, rounds: 30, effort: 0.05 };

function playAll({ context, step, close }) {
  for (let round = 1; round <= context.rounds; round++)
    step(context.candidates[Math.floor(context.random() * context.candidates.length)]);
  return close();
}

test.each([{}, { beliefs: { error: 0.2 } }, { buyers: { kind: 'drift', from: [1, 0, 0], to: [0, 0, 1] } }])(
  'with %j, a reset gives the run that a fresh start with its seed does, even in the middle of one',
  async (more) => {
    const env = await environment({ ...SCENARIO, ...more }, { seed: 1, log: false });
    env.step(env.context.candidates[0]);
    expect(await env.reset({ seed: 7 })).toBe(env.context);
    expect(playAll(env)).toEqual(
      playAll(await environment({ ...SCENARIO, ...more }, { seed: 7, log: false })),
    );
  },
);

test('a reset plans nothing again, and without a seed it takes a new one that repeats', async () => {
  const seedsFrom = async (seed) => {
    const tasks = [];
    const env = await environment(SCENARIO, { seed, log: false, onProgress: ({ task }) => tasks.push(task) });
    const seeds = [playAll(env).seed];
    expect(tasks.splice(0)).toContain('candidates');
    while (seeds.length < 3) seeds.push((await env.reset().then(() => playAll(env))).seed);
    expect(tasks).toEqual([]);
    return seeds;
  };
  const seeds = await seedsFrom(1);
  expect(new Set(seeds).size).toBe(3);
  expect(await seedsFrom(1)).toEqual(seeds);
});

test('each episode has its own log, and one that was left keeps its rounds', async () => {
  const root = folder();
  const env = await environment(SCENARIO, { log: join(root, 'run.jsonl') });
  env.step(env.context.candidates[0]);
  await env.reset();
  const { revenue } = playAll(env);
  expect(readdirSync(root).sort()).toEqual(['run-2.jsonl', 'run.jsonl']);
  expect((await replay(join(root, 'run.jsonl')).summary).rounds).toBe(1);
  expect((await replay(join(root, 'run-2.jsonl')).summary).revenue).toBe(revenue);
});

test('serve takes a reset after the end or at any time, but only with --episodes', async () => {
  const post = { candidate: 0 };
  const sent = [
    post,
    { reset: true, seed: 3 },
    post,
    post,
    post,
    { reset: true, seed: [] },
    { reset: true, seed: 3 },
    post,
    post,
  ];
  const input = sent.map((line) => `${JSON.stringify(line)}\n`).join('');
  const cwd = folder();
  const served = async (...flags) =>
    (await cli(['serve', 'trap', '--rounds', '2', ...flags], cwd, { input })).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const lines = await served('--episodes');
  const kinds = lines.map(({ kind }) => kind.replace('no-', '')).join(' ');
  expect(kinds).toBe('start sale start sale sale end error error start sale sale end');
  expect(lines.slice(8)).toEqual(lines.slice(2, 6));
  expect(lines[2].learnerSeed).not.toBe(lines[0].learnerSeed);
  expect(readdirSync(cwd)).toEqual([]);
  expect((await served('--no-log'))[2].message).toContain('--episodes');
});
