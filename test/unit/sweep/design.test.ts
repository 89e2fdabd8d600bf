import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sweep } from '../../../src/index.js';
import { folder, market } from '../../support/index.js';

test.each([
  [{ learners: ['ucb', 'ucb'] }, 'given twice'],
  [{ learners: ['ucb', 'nope'] }, '"nope" is unknown'],
  [{ seeds: 1e6 }, 'the limit is 100,000'],
  [{ workers: 0 }, '--workers'],
  [{ set: { 'buyers.wieghts': [1] } }, 'Did you mean "weights"?'],
])('a bad sweep is refused before there is a folder: %j', async (options, message) => {
  const parent = folder();
  await expect(sweep({ market }, { ...options, out: join(parent, 'out') })).rejects.toThrow(message);
  expect(readdirSync(parent)).toEqual([]);
});
