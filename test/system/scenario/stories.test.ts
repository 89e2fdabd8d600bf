import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay, run } from '../../../src/index.js';
import { folder } from '../../support/index.js';

// Each bundled story is played as it is, and beside the control that docs/guides/rivals.md names.

const play = (name, options = {}) => run(name, { log: false, ...options }).summary;
const lastPrice = ({ lastSteps }) => lastSteps.at(-1).price;

/** The summaries of a run's first and last tenth. */
async function tenthsOf(name, options = {}) {
  const log = join(folder(), 'run.jsonl');
  const { rounds } = await play(name, { ...options, log });
  const tenth = rounds / 10;
  return {
    first: await replay(log, { to: tenth }).summary,
    last: await replay(log, { from: rounds - tenth + 1 }).summary,
  };
}

test('price-war leaves the sellers almost nothing of what one earns alone', async () => {
  const war = await play('price-war');
  const alone = await play('price-war', { set: { rivals: [] } });
  expect(alone.revenue).toBeGreaterThan(0.95 * alone.benchmark);
  for (const seller of war.sellers) {
    expect(seller.revenue).toBeLessThan(0.01 * alone.revenue);
    expect(lastPrice(seller)).toBeLessThan(0.001);
  }
});

test("small-rival makes the rival's data almost free, and leaves our seller the rest", async () => {
  const small = await play('small-rival');
  const equal = await play('small-rival', { set: { 'rivals.0.size': 10_000 } });
  const [ours, rival] = small.sellers;
  expect(lastPrice(rival)).toBeLessThan(0.01);
  expect(lastPrice(ours)).toBeGreaterThan(0.45);
  expect(ours.revenue).toBeGreaterThan(100 * equal.revenue);
});

test('collusion keeps prices up only if the sellers care for later rounds', async () => {
  const discounts = { 'learner.discount': 0, 'rivals.0.learner.discount': 0 };
  const farSighted = await tenthsOf('collusion', { engine: 'direct' });
  const shortSighted = await tenthsOf('collusion', { engine: 'direct', set: discounts });
  expect(farSighted.last.monopolyShare).toBeGreaterThan(0.65);
  expect(shortSighted.last.monopolyShare).toBeLessThan(0.55);
});

test('wait-for-sales loses its revenue over time, but not without patience or without sales', async () => {
  const patient = await tenthsOf('wait-for-sales');
  expect(patient.last.revenue).toBeLessThan(0.25 * patient.first.revenue);
  for (const set of [{ behaviour: 'rational' }, { 'learner.length': 0 }]) {
    const control = await tenthsOf('wait-for-sales', { set });
    expect(control.last.revenue).toBeGreaterThan(0.9 * control.first.revenue);
    expect(control.last.revenue).toBeGreaterThan(4 * patient.last.revenue);
  }
});

test("posing-as-poor brings the price down from a bank's value to a student's", async () => {
  const misled = await play('posing-as-poor');
  const honest = await play('posing-as-poor', { set: { 'params.posers': 0 } });
  expect(lastPrice(misled)).toBeCloseTo(0.3);
  expect(lastPrice(honest)).toBeCloseTo(0.9);
  expect(misled.revenue).toBeLessThan(0.75 * honest.revenue);
});
