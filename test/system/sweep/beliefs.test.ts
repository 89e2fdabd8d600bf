import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, sweep } from '../../../src/index.js';
import { folder, quiet } from '../../support/index.js';
import { BELIEFS, inDollars } from '../../support/beliefs.js';

describe.each(BELIEFS)('with beliefs %j', (beliefs) => {
  const scenario = inDollars(beliefs);

  test("a sweep's runs are those of run", async () => {
    const { runs } = await sweep(scenario, {
      seeds: 2,
      set: { margin: [0, 0.05] },
      out: join(folder(), 'out'),
    });
    expect(runs).toHaveLength(4);
    for (const { seed, setting, revenue } of runs)
      expect((await run(scenario, { ...quiet, seed, set: setting }).summary).revenue).toBe(revenue);
  });
});
