import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { branch, replay, resume, run } from '../../../src/index.js';
import { branched, drift } from '../../support/branches.js';
import { cli } from '../../support/cli.js';
import { eventsOf, file, folder, logOf, market } from '../../support/index.js';

const selling = (name, price) =>
  `{ name: '${name}', create: () => ({ post: () => [{ upTo: 10, price: ${price} }], observe() {} }) }`;
const scenario = { market, buyers: { kind: 'cycle', pattern: ['high'] }, rounds: 100, seed: 1 };
const files = {
  's.json': JSON.stringify(scenario),
  'cheap.mjs': `export default ${selling('cheap', 0.125)};`,
  'dear.mjs': `export default ${selling('dear', 0.75)};`,
  'base.mjs': `export const at = (price) => (${selling('mine', 'price')}); export default at(0.25);`,
  'wraps-base.mjs': `import { at } from './base.mjs'; export default at(0.5);`,
  'code.mjs': `export default { market: ${JSON.stringify(market)}, rounds: 100, seed: 1,
    *buyers() { for (;;) yield 'high'; }, learner: ${selling('own', 0.375)} };`,
};
const words = (line) => line.split(' ');

async function inFolder(...lines) {
  const cwd = folder(files);
  const command = (line, options?) => cli([...words(line), '--json'], cwd, options);
  for (const line of lines) expect((await command(line)).status).toBe(0);
  return { cwd, command };
}

const TWO_PLUG_INS = [
  'run s.json --learner cheap.mjs --log a.jsonl',
  'branch a.jsonl --at 50 --learner dear.mjs --log b.jsonl',
];

test('each turn of a branch of a branch is sold by its own plug-in', async () => {
  const { command } = await inFolder(...TWO_PLUG_INS);
  expect((await command('branch b.jsonl --at 0 --rounds 50')).json()).toMatchObject({
    learner: 'cheap',
    revenue: 50 * 0.125,
  });
  for (const at of [0, 20, 50, 70])
    expect((await command(`branch b.jsonl --at ${at}`)).json().revenue).toBe(50 * 0.125 + 50 * 0.75);
});

test('on another machine each plug-in must be named, in any order, and no other will do', async () => {
  const { command } = await inFolder(...TWO_PLUG_INS);
  const elsewhere = (line) => command(line, { env: { XDG_STATE_HOME: folder() } });
  const { stderr } = await elsewhere('branch b.jsonl --at 20');
  expect(stderr).toMatch(/add --plug-in \S+cheap.mjs --plug-in \S+dear.mjs\.\n/);
  const named = await elsewhere('branch b.jsonl --at 20 --plug-in dear.mjs --plug-in cheap.mjs');
  expect(named.json().revenue).toBe(50 * 0.125 + 50 * 0.75);
  const other = await elsewhere('branch b.jsonl --at 0 --rounds 50 --plug-in dear.mjs');
  expect(other).toMatchObject({ status: 2, stderr: expect.stringContaining('dear.mjs has changed') });
});

test('a plug-in that takes over from itself is known in both of its turns', async () => {
  const { command } = await inFolder(
    ...TWO_PLUG_INS,
    'branch b.jsonl --at 50 --learner cheap.mjs --log c.jsonl',
  );
  expect((await command('branch c.jsonl --at 10')).json().revenue).toBe(100 * 0.125);
});

test('a replaced plug-in can be traced', async () => {
  const { command } = await inFolder(...TWO_PLUG_INS);
  const { stdout } = await command('replay b.jsonl --trace --from 7 --to 7 --plug-in cheap.mjs');
  expect(stdout).toContain('"round":7,"kind":"post","steps":[{"upTo":10,"price":0.125}]');
});

test('a plug-in is not the logged one because that one imports it', async () => {
  const { command } = await inFolder('run s.json --learner wraps-base.mjs --log a.jsonl');
  const changed = await command('branch a.jsonl --at 50 --learner base.mjs');
  expect([changed.json().revenue, changed.stderr]).toEqual([50 * 0.5 + 50 * 0.25, '']);
  expect((await command('branch a.jsonl --at 50 --learner wraps-base.mjs')).stderr).toContain(
    'That is the logged learner',
  );
});

test("a scenario's own learner does not sell under the name of one that was passed as an object", async () => {
  const { cwd } = await inFolder('run code.mjs --log a.jsonl');
  const learner = { name: 'object', create: () => ({ post: () => [{ upTo: 10, price: 0 }], observe() {} }) };
  const { log } = await branched(join(cwd, 'a.jsonl'), { at: 50, learner });
  await expect(branched(log, { at: 50 })).rejects.toThrow('has the learner "own", and the run used "object"');
  const later = await branched(log, { at: 60, learner: 'ucb', scenario: join(cwd, 'code.mjs') });
  await expect(branched(later.log, { at: 55 })).rejects.toThrow('Use its parent');
});

test('a file of buyers that a branch has replaced must still be as it was', async () => {
  const sequence = file('buyers.txt', 'low\nhigh\n'.repeat(50));
  const parent = await logOf({ ...scenario, buyers: { kind: 'sequence', file: sequence } });
  const { log, events } = await branched(parent, { at: 80, weights: [1, 1, 1] });
  expect((await branched(log, { at: 20 })).events).toEqual(events);
  writeFileSync(sequence, 'low\nhigh\n'.repeat(10) + 'mid\n'.repeat(80));
  await expect(branched(log, { at: 20 })).rejects.toThrow('buyers.txt has changed');
  expect((await branched(log, { at: 80 })).events).toEqual(events);
});

test('an oracle that a branch has replaced is verified, resumed and branched as she sold', async () => {
  const parent = await logOf({ ...scenario, buyers: drift, learner: 'oracle' });
  const { log, events, summary } = await branched(parent, { at: 60, learner: 'ucb', weights: [1, 0, 0] });
  expect(await eventsOf(replay(log, { verify: true }))).toEqual(events);
  expect((await branched(log, { at: 30 })).events).toEqual(events);
  const cut = file('cut.jsonl', readFileSync(log, 'utf8').split('\n')[0]);
  expect(await resume(cut).summary).toEqual({ ...summary, log: cut });
});

test('a branch reports the prices of its last learner, wherever it begins', async () => {
  const first = await logOf({ ...scenario, learner: 'ucb' });
  const second = await branched(first, { at: 30, learner: 'ftpl' });
  const third = await branched(second.log, { at: 60, learner: 'hedge' });
  expect([second.summary.prices.grows, third.summary.prices.grows]).toEqual([undefined, true]);
  expect((await branched(second.log, { at: 10 })).summary.prices).toEqual(second.summary.prices);
  expect((await branched(third.log, { at: 40 })).summary.prices).toEqual(third.summary.prices);
  expect((await branched(third.log, { at: 10, rounds: 50 })).summary.prices).toEqual(second.summary.prices);
});

test('a branch may end where its parent changes the learner', async () => {
  const { command } = await inFolder(...TWO_PLUG_INS);
  await command('branch b.jsonl --at 50 --rounds 50 --log c.jsonl');
  expect((await command('branch c.jsonl --at 10')).json().revenue).toBe(50 * 0.125);
});

test('whatever played a scenario by name leaves it trusted, and a mere replay does not', async () => {
  const { cwd, command } = await inFolder();
  await command('serve code.mjs --log served.jsonl', { input: '{"candidate": 0}\n' });
  expect((await command('branch served.jsonl --at 1 --learner ucb')).status).toBe(0);
  await command('run code.mjs --log a.jsonl');
  await command('replay a.jsonl --learner cheap.mjs --log other.jsonl');
  expect((await command('branch other.jsonl --at 5')).json().revenue).toBe(100 * 0.125);

  const env = { XDG_STATE_HOME: folder() };
  await command('replay a.jsonl --learner cheap.mjs --log foreign.jsonl', { env });
  expect((await command('branch foreign.jsonl --at 5', { env })).stderr).toContain('add --scenario');
  const served = branch(join(cwd, 'served.jsonl'), { at: 0, log: false }).summary;
  await expect(served).rejects.toThrow('sold from outside');
});

test('a run that is no branch has no earlier sources in its header', async () => {
  const log = file('run.jsonl');
  await run(join(folder(files), 'code.mjs'), { log }).summary;
  expect(readFileSync(log, 'utf8')).not.toContain('earlierSources');
});
