import { describe, expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { folder, market as small } from '../../support/index.js';

describe('a currency', () => {
  const budgets = { low: 500, mid: 1000, high: 2000 };
  const money = { market: { ...small, currency: 'EUR', budgets }, rounds: 1000, seed: 1 };

  test('is what runs, replays, sweeps and check print', async () => {
    const cwd = folder({ 's.json': JSON.stringify(money) });
    const shown = (value, digits) =>
      (2000 * value).toLocaleString('en-US', {
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
      });
    const { revenue } = (await cli(['run', 's.json', '--log', 'a.jsonl', '--json'], cwd)).json();
    expect((await cli(['replay', 'a.jsonl'], cwd)).stdout).toContain(shown(revenue, 2));
    const sweep = ['sweep', 's.json', '--seeds', '2'];
    const [{ meanRegret }] = (await cli([...sweep, '--json'], cwd)).json().groups;
    expect((await cli(sweep, cwd)).stdout).toContain(` ${shown(meanRegret, 2)} ±`);
    expect((await cli(['check', 's.json'], cwd)).stdout).toMatch(/in EUR[^]*high .* 2,000.00 +1,900.00/);
  });
});
