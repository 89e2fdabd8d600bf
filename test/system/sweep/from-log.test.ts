import { describe, expect, test } from 'vitest';
import { plan, replay, run, sweep } from '../../../src/index.js';
import { folder, logOf, quiet } from '../../support/index.js';

describe('a log as a source', () => {
  test('is planned for the buyers who came, and swept with them', async () => {
    const log = await logOf('flip', { rounds: 500 });
    const { benchmark, types } = await replay(log).summary;
    expect((await plan(log)).optimum * 500).toBeCloseTo(benchmark, 9);
    const { runs } = await sweep(log, { learners: ['hedge'], seeds: 2, workers: 1, out: folder() });
    for (const row of runs)
      expect(row.types.map(({ arrivals }) => arrivals)).toEqual(types.map(({ arrivals }) => arrivals));
    expect(runs[0].revenue).not.toBe(runs[1].revenue);
    await expect(run(log, { ...quiet, rounds: 501 }).summary).rejects.toThrow('has 500 buyers');
  });
});
