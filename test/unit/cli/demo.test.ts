import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { eventsOf, folder, quiet } from '../../support/index.js';

test('in the demo, buyers walk away when the crowd changes, and the seller recovers', async () => {
  const events = await eventsOf(run('changing-crowd', quiet));
  const lostIn = (from, to) =>
    events.filter(({ kind, round }) => kind === 'no-sale' && round > from && round <= to).length /
    (to - from);
  expect(lostIn(1050, 1060)).toBeGreaterThan(0.5);
  expect(lostIn(1200, 2100)).toBeLessThan(0.05);
  expect(events.at(-1).regret).toBeLessThan(0);
});

test('a summary opens with its verdict, and ends with the command that draws its log', async () => {
  const cwd = folder();
  const { stdout } = await cli(['run', 'flip', '--rounds', '10', '--log', 'my run.jsonl'], cwd);
  const { learner, revenue, benchmark } = (await cli(['replay', 'my run.jsonl', '--json'], cwd)).json();
  const [, named, share] =
    /^(\w+) earned ([\d.]+)% of what the best fixed price curve would have earned.\n/.exec(stdout);
  expect([named, Number(share)]).toEqual([learner, expect.closeTo((100 * revenue) / benchmark, 0)]);
  expect(stdout).toMatch(/\nDraw it with: datamarket report 'my run.jsonl'\n$/);
  await cli(['report', 'my run.jsonl'], cwd);
  expect(existsSync(join(cwd, 'my run.html'))).toBe(true);
});
