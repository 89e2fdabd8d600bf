import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sweep } from '../../src/index.js';
import { folder, tables } from '../support/index.js';
import { releasedTables } from './sweep-in-process.js';

test.each([1, 2])('a version %i folder finishes and extends as it began', async (version) => {
  const out = folder();
  cpSync(`test/fixtures/sweep-v${version}`, out, { recursive: true });
  const before = JSON.parse(tables(out)[2]).runs;
  rmSync(join(out, 'runs/c2-r1.json'));
  const source = 'test/fixtures/scenario.yaml';
  const options = { learners: ['thompson', 'ucb', 'hedge'], rounds: [5], seeds: 3, workers: 1 };
  await expect(sweep(source, { ...options, budgets: { low: 0.5 }, out })).rejects.toThrow('has changed');
  const { skipped, runs } = await sweep(source, { ...options, out });
  expect(skipped).toBe(3);
  for (const old of before) expect(runs).toContainEqual({ ...old, id: expect.any(String) });
  const prices = { kind: 'frontier', grow: false };
  expect(tables(out)).toEqual(tables((await sweep(source, { ...options, prices, out: folder() })).out));
  expect((await sweep(source, { ...options, seeds: 4, out })).runs.some((row) => row.prices.grows)).toBe(
    false,
  );
});

test('the variants in a version 1 folder keep their own seeds and tables', async () => {
  const out = folder();
  cpSync('test/fixtures/variants-v1', out, { recursive: true });
  const before = tables(out);
  rmSync(join(out, 'runs/c2-r1.json'));
  const options = { learners: ['tracking'], set: { 'learner.window': [2, 5] }, rounds: [5], seeds: 1, out };
  expect((await sweep('test/fixtures/scenario.yaml', options)).skipped).toBe(1);
  expect(releasedTables(tables(out))).toEqual(before);
});
