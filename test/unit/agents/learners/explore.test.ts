import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { branch, run, sweep } from '../../../../src/index.js';
import { ENGINES, eventsOf, folder, logOf, market, table } from '../../../support/index.js';
import { between } from '../../../support/markets.js';

const blind = { log: false, learner: 'explore', seed: 1, rounds: 1e5, set: { beliefs: 'none' } };

test.each([1, 2, 30, 3000])('plays %d rounds alike on every engine', async (rounds) => {
  const [first, ...others] = await Promise.all(
    ENGINES.map((engine) => eventsOf(run({ market }, { ...blind, rounds, engine }))),
  );
  expect(first.length).toBeGreaterThan(rounds);
  for (const events of others) expect(events).toEqual(first);
});

test('never ends on a list that earns nothing', async () => {
  const LAST_ROUNDS = 16;
  const values = fc.array(fc.tuple(between(1, 50), between(0, 50)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(values, between(0, 4), between(60, 200), async (drawn, digits, rounds) => {
      const types = drawn.map(([one, gain], k) => ({
        ...table(`t${k}`, [1, one / 100], [10, (one + gain) / 100]),
        budget: 10 ** -digits,
      }));
      const buyers = { kind: 'cycle', pattern: types.map(({ name }) => name) };
      const events = await eventsOf(
        run({ market: { types }, buyers }, { ...blind, rounds, engine: 'direct' }),
      );
      expect(events.some(({ round, payment }) => round > rounds - LAST_ROUNDS && payment > 0)).toBe(true);
    }),
    { numRuns: 10 },
  );
});

describe('revisions', () => {
  const FIRST = { kind: 'explore', revision: 1 };
  const scenario = { market, beliefs: 'none', rounds: 20, seed: 1 };
  const headerOf = (log) => JSON.parse(readFileSync(log, 'utf8').split('\n')[0]);
  const newLog = () => join(folder(), 'run.jsonl');

  test.each([
    [FIRST, { kind: 'explore' }, 3],
    [undefined, { kind: 'explore', revision: 2 }, 4],
  ])(
    '%j is logged as %j in version %i, and stays so in a source and a branch',
    async (learner, logged, version) => {
      const log = await logOf({ ...scenario, learner });
      const summaries = [
        await run(log, { log: newLog() }).summary,
        await run(log, { log: newLog(), learner: 'explore' }).summary,
        await branch(log, { log: newLog(), at: 5, seed: 2, learner: 'explore' }).summary,
      ];
      for (const path of [log, ...summaries.map((summary) => summary.log)]) {
        const header = headerOf(path);
        expect([header.spec.learner, header.version]).toEqual([logged, version]);
      }
    },
  );

  test('a branch from revision 2 to revision 1 says so, and keeps version 4', async () => {
    const options = { log: newLog(), at: 5, set: { 'learner.revision': 1 } };
    const { learner, log } = await branch(await logOf(scenario), options).summary;
    expect([learner, headerOf(log).version]).toEqual(['explore(revision=1)', 4]);
  });

  test("a rival's first revision stays when her log is a source", async () => {
    const log = await logOf({ ...scenario, rivals: [{ name: 'other', learner: FIRST }] });
    const again = await run(log, { log: newLog() }).summary;
    expect(headerOf(again.log).spec.rivals[0].learner).toEqual({ kind: 'explore' });
  });

  test('a folder of revision 1 is extended with it, unless the scenario names another', async () => {
    const out = folder();
    const notes = [];
    /** Stopped before any run, since the manifest shows what would be played. */
    async function cellsOf(learner, options) {
      const source = { ...scenario, learner };
      await sweep(source, {
        out,
        signal: AbortSignal.abort(),
        onNote: (note) => notes.push(note),
        ...options,
      });
      return JSON.parse(readFileSync(join(options.out ?? out, 'manifest.json'), 'utf8')).cells;
    }
    const identities = (cells) => cells.map(({ identity }) => identity);
    await cellsOf(FIRST, { rounds: [5] });
    await expect(cellsOf({ kind: 'explore', revision: 2 }, { rounds: [5] })).rejects.toThrow('has changed');
    const rounds = [5, 9];
    const extended = await cellsOf('explore', { rounds });
    expect(identities(extended)).toEqual(identities(await cellsOf(FIRST, { rounds, out: folder() })));
    expect(identities(extended)).not.toEqual(identities(await cellsOf('explore', { rounds, out: folder() })));
    expect(extended[1].command).toContain('learner.revision=1');
    expect(notes).toEqual([expect.stringContaining('goes on with revision 1 of explore')]);
  });
});
