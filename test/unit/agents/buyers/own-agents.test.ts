import { readFileSync, writeFileSync } from 'node:fs';
import {
  delay,
  endWith,
  filter,
  finalize,
  map,
  merge,
  mergeMap,
  of,
  pipe,
  scan,
  startWith,
  Subject,
  take,
  tap,
} from 'rxjs';
import { describe, expect, test } from 'vitest';
import { check, InputError, plan, replay, resume, run } from '../../../../src/index.js';
import { randomStream } from '../../../../src/support/random.js';
import { ENGINES, eventsOf, file, market, quiet, reportData } from '../../../support/index.js';

const agent = (operator, more = {}) => ({ name: 'mine', create: () => operator, ...more });
const steps = [
  { upTo: 3, price: 0.3 },
  { upTo: 10, price: 0.6 },
];
const base = { market, learner: { kind: 'fixed', steps }, rounds: 6, seed: 1 };
const outcomes = (events) => events.filter(({ kind }) => kind === 'sale' || kind === 'no-sale');

describe("the buyer's answer", () => {
  test.each(ENGINES)('earns nothing anywhere if it is always to walk away, on %s', async (engine) => {
    const log = file('run.jsonl');
    const started = run(
      { market, behaviour: agent(map(() => undefined)), rounds: 100, seed: 1 },
      { log, engine },
    );
    const events = await eventsOf(started);
    const summary = await started.summary;
    expect(summary).toMatchObject({ sales: 0, revenue: 0, regret: summary.benchmark, behaviour: 'mine' });
    expect(summary.benchmark).toBeCloseTo(100 * (await plan({ market })).revenue, 9);
    expect(summary).not.toHaveProperty('expectedRegret');
    expect(new Set(outcomes(events).map(({ kind }) => kind))).toEqual(new Set(['no-sale']));

    // The log has no way to reach the behaviour, which was never in a file.
    const again = replay(log, { verify: true });
    expect(await eventsOf(again)).toEqual(events);
    expect(await again.summary).toEqual(summary);
    const { totals, frames } = await reportData(log);
    expect([totals.revenue, ...new Set(frames.map(({ amount }) => amount))]).toEqual([0, 0]);
  });

  test('is booked, heard and replayed for any step, across the lines of a log', async () => {
    const picks = [];
    const heard = [];
    const behaviour = {
      name: 'whim',
      create: ({ random }) =>
        map(({ steps: shown }) => {
          picks.push(shown[Math.floor(3 * random())]);
          return picks.at(-1) && { ...picks.at(-1) };
        }),
    };
    const learner = {
      name: 'spy',
      create: () => ({ post: () => steps, observe: ({ amount }) => void heard.push(amount) }),
    };
    const log = file('run.jsonl');
    const { revenue } = await run({ market, behaviour, learner, rounds: 9000 }, { log, engine: 'table' })
      .summary;
    const amounts = picks.map((step) => step?.upTo);
    expect(heard).toEqual(amounts);
    expect(outcomes(await eventsOf(replay(log))).map(({ amount }) => amount)).toEqual(amounts);
    expect(revenue).toBeCloseTo(
      picks.reduce((total, step) => total + (step?.price ?? 0), 0),
      8,
    );
  });

  test("comes from a visit that has her type, her values and the rule's choice", async () => {
    const visits = [];
    const behaviour = agent(
      pipe(
        tap((visit) => visits.push({ ...visit, value: visit.value(10) })),
        map(({ choice }) => choice),
      ),
    );
    await run({ ...base, behaviour, buyers: { kind: 'cycle', pattern: ['mid', 'low'] }, rounds: 2 }, quiet)
      .summary;
    expect(visits).toEqual([
      { round: 1, type: 'mid', typeIndex: 1, steps, value: 0.55, choice: steps[0] },
      { round: 2, type: 'low', typeIndex: 0, steps, value: 0.25, choice: undefined },
    ]);
  });
});

test('rational buyers are the default, however they are named', async () => {
  const expected = await run(base, quiet).summary;
  for (const behaviour of ['rational', { kind: 'rational' }]) {
    expect(await run({ ...base, behaviour }, quiet).summary).toEqual(expected);
  }
});

test('one agent cannot change the parameters of another', async () => {
  const buyers = ({ params }) => (Reflect.set(params, 'isShy', true), Array(6).fill('high'));
  const behaviour = {
    name: 'mine',
    create: ({ params }) => map(({ choice }) => (params.isShy ? undefined : choice)),
  };
  expect((await run({ ...base, params: { isShy: false }, buyers, behaviour }, quiet).summary).sales).toBe(6);
});

describe('noisy buyers', () => {
  const scenario = { ...base, buyers: { kind: 'cycle', pattern: ['high'] }, rounds: 2000 };

  test('scale their whole valuation by one draw each', async () => {
    const random = randomStream(1, 'behaviour').next;
    const expected = Array.from({ length: 2000 }, () => {
      const factor = 0.3 + 1.4 * random();
      // High values 3 points at 0.5 + 0.45 / 8, and all at 0.95.
      const small = factor * 0.55625 - 0.3;
      const large = factor * 0.95 - 0.6;
      return Math.max(small, large) < 0 ? undefined : large >= small ? 10 : 3;
    });
    const events = await eventsOf(run({ ...scenario, behaviour: { kind: 'noisy', spread: 0.7 } }, quiet));
    expect(outcomes(events).map(({ amount }) => amount)).toEqual(expected);
    expect(new Set(expected).size).toBe(3);
  });

  test('have a spread of 0.01 unless one is given', async () => {
    // At a price of 0.95 (1 + x), the share who buy is (1 - x / spread) / 2.
    const learner = { kind: 'fixed', steps: [{ upTo: 10, price: 0.95 * 1.005 }] };
    const { sales } = await run({ ...scenario, learner, behaviour: 'noisy', rounds: 40_000 }, quiet).summary;
    expect(sales / 40_000).toBeCloseTo(0.25, 2);
  });

  test('keep their draws when a log is replayed to another seller', async () => {
    const noisy = { market, behaviour: 'noisy', rounds: 2000, seed: 1 };
    const log = file('run.jsonl');
    await run(noisy, { log, engine: 'direct' }).summary;
    const direct = await run(noisy, { ...quiet, learner: 'thompson' }).summary;
    expect(await replay(log, { learner: 'thompson' }).summary).toEqual(direct);
  });
});

describe('arrivals', () => {
  async function ticksOf(more, place = (buyers) => buyers) {
    const ticks = [];
    const buyers = agent(
      map((tick) => (ticks.push(tick), ticks.length % 2 ? 'mid' : 'low')),
      more,
    );
    const summary = await run({ ...base, buyers: place(buyers), rounds: 3 }, quiet).summary;
    return { ticks, summary };
  }

  test('are told nothing but the round, unless they are reactive', async () => {
    const { ticks, summary } = await ticksOf({});
    expect(ticks).toStrictEqual([{ round: 1 }, { round: 2 }, { round: 3 }]);
    expect(summary).not.toHaveProperty('reactive');
  });

  test('that are reactive are told the round before', async () => {
    const { ticks, summary } = await ticksOf({ reactive: true });
    expect(ticks).toEqual([
      { round: 1 },
      { round: 2, last: { steps, type: 'mid', amount: 3, payment: 0.3 } },
      { round: 3, last: { steps, type: 'low', amount: 0, payment: 0 } },
    ]);
    expect(summary.reactive).toBe(true);
  });

  test("count from their phase's start, and hear of the last phase's end only if they are reactive", async () => {
    const first = {
      rounds: 2,
      buyers: agent(
        map(() => 'high'),
        { reactive: true },
      ),
    };
    const second = (buyers) => ({ kind: 'phases', phases: [first, { buyers }] });
    expect((await ticksOf({ reactive: true }, second)).ticks).toEqual([
      { round: 1, last: { steps, type: 'high', amount: 10, payment: 0.6 } },
    ]);
    expect((await ticksOf({}, second)).ticks).toStrictEqual([{ round: 1 }]);
  });

  test('that are reactive are refused wherever the same buyers must meet other prices', async () => {
    const log = file('run.jsonl');
    await run('churn', { log, rounds: 10 }).summary;
    await expect(replay(log, { learner: 'ucb' }).summary).rejects.toThrow('would have met other buyers');
    await expect(run('churn', { ...quiet, learner: 'oracle' }).summary).rejects.toThrow(
      'must know who will come',
    );
    await expect(plan('churn')).rejects.toThrow('Give --weights');
    expect((await plan('churn', { weights: [1, 1] })).proven).toBe(true);
    expect(await check('churn')).toMatchObject({ buyers: 'churn', reactive: true });
  });
});

test('own agents stay on the streams when direct is asked for, and the run says so', async () => {
  const notes = [];
  await run('bargain-hunters', {
    log: false,
    rounds: 5,
    engine: 'direct',
    onNote: (note) => notes.push(note),
  }).summary;
  expect(notes).toEqual([expect.stringContaining('runs on the table engine')]);
});

test("another seller meets an own behaviour only if the behaviour's code is named", async () => {
  const log = file('run.jsonl');
  await run('bargain-hunters', { log, rounds: 500 }).summary;
  await expect(replay(log, { learner: 'flat' }).summary).rejects.toThrow('add --scenario');
  const direct = await run('bargain-hunters', { ...quiet, rounds: 500, learner: 'flat' }).summary;
  const again = await replay(log, { learner: 'flat', scenario: 'scenarios/bargain-hunters.ts' }).summary;
  expect(again.revenue).toBe(direct.revenue);
});

describe.each([
  ['buyers', 'arrivals', map(() => 'low')],
  ['behaviour', 'behaviour', map(({ choice }) => choice)],
])('a faulty %s agent', (key, noun, answer) => {
  const failureOf = (faulty) => run({ ...base, [key]: faulty }, quiet).summary.catch((error) => error);
  const explode = () => {
    throw new Error('oops');
  };

  test.each([
    [
      'throws',
      pipe(
        tap(({ round }) => round === 3 && explode()),
        answer,
      ),
      3,
      ' threw: oops',
    ],
    [
      'skips a message',
      pipe(
        filter(({ round }) => round !== 3),
        answer,
      ),
      3,
      ': it gave no answer',
    ],
    ['delays its answers', pipe(answer, delay(1)), 1, ': it gave no answer'],
    ['ends early', pipe(take(2), answer), 3, ': its stream has ended'],
    [
      'answers twice',
      pipe(
        mergeMap((m) => (m.round === 3 ? of(m, m) : of(m))),
        answer,
      ),
      3,
      ': it answered twice',
    ],
    ['answers before it is asked', pipe(answer, startWith('low')), 1, ': it answered late, or without'],
    ['answers after the last round', pipe(answer, endWith('low')), 6, ': it answered late, or without'],
    ['answers with a promise', map(async () => explode()), 1, ': it answered with a promise'],
    ['throws as it ends', pipe(answer, finalize(explode)), 6, ' threw: '],
  ])('that %s fails the run, with its name and the round', async (_, operator, round, message) => {
    expect(await failureOf(agent(operator))).toMatchObject({
      name: 'RunError',
      round,
      message: expect.stringContaining(`${noun} "mine"${message}`),
    });
  });

  test('that answers between rounds fails the next', async () => {
    const strays = new Subject();
    const started = run({ ...base, [key]: agent((messages) => merge(messages.pipe(answer), strays)) }, quiet);
    started.events.subscribe({ next: ({ round }) => round === 3 && strays.next('low'), error() {} });
    await expect(started.summary).rejects.toThrow(`round 4: ${noun} "mine": it answered late`);
  });

  test.each([undefined, () => 5])('that is no operator is refused', async (made) => {
    const error = await failureOf(agent(made));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain('expected a function from Observable to Observable');
  });
});

test.each([
  [{ buyers: agent(map(() => 'hihg')) }, /round 1: arrivals "mine" gave "hihg".*Did you mean "high"/],
  [
    { behaviour: agent(map(() => ({ upTo: 10, price: 1 }))) },
    /round 1: .*upTo: 10, price: 1 }, which was not posted/,
  ],
  [{ behaviour: agent(map(() => null)) }, /round 1: .*answered null/],
])('an answer that is not on offer is refused: %#', (agents, message) =>
  expect(run({ ...base, ...agents }, quiet).summary).rejects.toThrow(message),
);

describe('resume', () => {
  const scenarioWith = (patience) => ({
    market,
    learner: 'thompson',
    rounds: 9000,
    seed: 1,
    buyers: agent(
      pipe(
        scan((paid, { last }) => paid + (last?.payment ?? 0), 0),
        map((paid) => (paid % 2 < 1 ? 'high' : 'low')),
      ),
      { reactive: true },
    ),
    behaviour: agent(pipe(map((visit, count) => (count % patience === 0 ? undefined : visit.choice)))),
  });

  async function cutLog() {
    const log = file('run.jsonl');
    await run(scenarioWith(7), { log, engine: 'table' }).summary;
    const whole = readFileSync(log, 'utf8');
    writeFileSync(log, whole.split('\n').slice(0, 2).join('\n'));
    return { log, whole };
  }

  test("brings the state of agents' operators back", async () => {
    const { log, whole } = await cutLog();
    await resume(log, { scenario: scenarioWith(7) }).summary;
    expect(readFileSync(log, 'utf8')).toBe(whole);
  });

  test('refuses a behaviour that no longer gives the logged answers', async () => {
    const { log } = await cutLog();
    await expect(resume(log, { scenario: scenarioWith(8) }).summary).rejects.toThrow(
      'differ from the log at round',
    );
  });
});
