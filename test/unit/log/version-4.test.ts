import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { parse } from 'csv-parse/sync';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { replay, resume, run } from '../../../src/index.js';
import { branched } from '../../support/branches.js';
import { eventsOf, file, logOf, market, quiet } from '../../support/index.js';
import { fixedAt, playedRounds } from '../../support/rivals.js';

const linesOf = (log) => readFileSync(log, 'utf8').trimEnd().split('\n');
const versionOf = (log) => JSON.parse(linesOf(log)[0]).version;
const posing = (from) => ({
  name: 'posing',
  create: ({ random }) =>
    map(({ round, choice }) =>
      choice && round >= from && random() < 0.5 ? { ...choice, as: 'low' } : choice,
    ),
});
const withIds = (from) =>
  function* ({ random, types }) {
    for (let round = 1; ; round++) {
      const id = Math.floor(30 * random());
      yield round >= from && id % 5 > 0 ? { type: types[id % 3], id: id % 2 ? id : `=${id}` } : types[id % 3];
    }
  };
const rivals = [
  { name: 'q', learner: 'q-learning' },
  { name: 'small', learner: 'reply', size: 3 },
  { name: 'copy', learner: 'match' },
];
const everything = {
  market,
  learner: 'hedge',
  rivals,
  buyers: withIds(1),
  behaviour: posing(1),
  rounds: 200,
  seed: 1,
  effort: 0.01,
};
const collected = (lines) => ({ write: (line) => lines.push(line) });

test.each([
  [3, { buyers: withIds(Infinity), behaviour: posing(Infinity) }],
  [3, { behaviour: 'patient' }],
  [4, { rivals }],
  [4, { buyers: { kind: 'population', size: 5 } }],
  [4, { buyers: withIds(1) }],
  [4, { behaviour: posing(1) }],
])('a log has version %i only if its run needs it: %#', async (version, keys) =>
  expect(versionOf(await logOf({ market, rounds: 30, seed: 1, ...keys }))).toBe(version),
);

test('a log whose buyers need version 4 only late is raised to it, also by a resume', async () => {
  const scenario = { market, learner: 'hedge', buyers: withIds(9000), rounds: 13_000, seed: 1 };
  const log = file('run.jsonl');
  const summary = await run(scenario, { log, engine: 'direct' }).summary;
  expect([versionOf(log), await replay(log, { verify: true }).summary]).toEqual([4, summary]);

  const stopped = file('run.jsonl');
  const stop = new AbortController();
  const pace = () => void (existsSync(stopped) && linesOf(stopped).length > 1 && stop.abort());
  await run(scenario, { log: stopped, engine: 'direct', signal: stop.signal, pace }).summary;
  expect(versionOf(stopped)).toBe(3);
  await resume(stopped, { scenario, engine: 'direct' }).summary;
  expect([versionOf(stopped), await replay(stopped).summary]).toEqual([4, { ...summary, log: stopped }]);
  expect(readdirSync(dirname(stopped))).toEqual(['run.jsonl']);
});

test.skipIf(!existsSync('/dev/full'))(
  'a full disk during that raise leaves the log as it was, to be resumed',
  async () => {
    const scenario = { market, buyers: withIds(5000), rounds: 6000, seed: 1 };
    const log = file('run.jsonl');
    symlinkSync('/dev/full', `${log}.${process.pid}.tmp`);
    await expect(run(scenario, { log, engine: 'direct' }).summary).rejects.toThrow('the disk is full');
    expect([versionOf(log), (await replay(log).summary).rounds]).toEqual([3, 4096]);
    expect(await resume(log, { scenario, engine: 'direct' }).summary).toMatchObject({
      rounds: 6000,
      complete: true,
    });
  },
);

describe('a run with rivals, persons and buyers who pose', async () => {
  const { events, summary } = await playedRounds(everything);
  const code = { scenario: everything };

  test('replays and verifies without any code', async () => {
    const log = await logOf(everything);
    const again = replay(log, { verify: true });
    expect([await eventsOf(again), await again.summary]).toEqual([events, { ...summary, log }]);
  });

  test.each([1, 2, 77, 150])(
    'resumes after round %i, and branches there, from its checkpoint',
    async (at) => {
      const log = file('run.jsonl');
      const stop = new AbortController();
      const stopped = run(everything, { log, engine: 'table', signal: stop.signal });
      stopped.events.subscribe(({ round }) => round === at && stop.abort());
      await stopped.summary;
      expect(JSON.parse(linesOf(log).at(-1)).rivals).toHaveLength(3);
      expect(await resume(log, { ...code, engine: 'table' }).summary).toEqual({ ...summary, log });
      expect(await eventsOf(replay(log))).toEqual(events);
      expect((await branched(log, { at, ...code })).events).toEqual(events);
    },
  );

  test("a branch's rivals go on with other luck, and its persons keep their names", async () => {
    const { events: later } = await branched(await logOf(everything), {
      at: 4,
      seed: 2,
      learner: 'reply',
      ...code,
    });
    const postsOf = (list) =>
      list.filter(({ kind, seller, round }) => kind === 'post' && seller === 'q' && round > 4);
    expect(postsOf(later)).not.toEqual(postsOf(events));
    const people = [...events, ...later].filter(({ id }) => id !== undefined);
    expect(new Set(people.map(({ id, buyer }) => `${id} ${buyer}`)).size).toBe(
      new Set(people.map(({ id }) => id)).size,
    );
  });

  test('another seller meets the same people, and rivals who answer her', async () => {
    const log = await logOf(everything);
    const own = await playedRounds({ ...everything, learner: 'reply' });
    const other = replay(log, { learner: 'reply', ...code });
    expect([await eventsOf(other), await other.summary]).toEqual([own.events, own.summary]);
    const rows = [];
    await replay(log, { learner: 'reply', ...code, csv: collected(rows) }).summary;
    expect(Number(parse(rows.join(''), { columns: true }).at(-1).regret)).toBeCloseTo(own.summary.regret, 9);
  });

  test('its CSV and its trace say who sold to whom', async () => {
    const log = await logOf(everything);
    const lines = [];
    await replay(log, { csv: collected(lines) }).summary;
    const rows = parse(lines.join(''), { columns: true });
    const sales = events.filter(({ kind }) => kind === 'sale');
    const asText = (id) => (typeof id === 'string' ? `'${id}` : `${id ?? ''}`);
    expect(
      rows
        .filter(({ seller }) => seller)
        .map(({ buyer, seller, id, as, payment }) => [buyer, seller, id, as, Number(payment)]),
    ).toEqual(
      sales.map(({ buyer, seller, id, as = '', payment }) => [buyer, seller, asText(id), as, payment]),
    );
    expect(Number(rows.at(-1).regret)).toBeCloseTo(summary.regret, 9);

    const trace = [];
    await replay(log, { trace: collected(trace), from: 20, to: 40 }).summary;
    const traced = trace.map((line) => JSON.parse(line));
    const messages = traced.filter(({ kind }) => ['post', 'arrival', 'sale', 'no-sale'].includes(kind));
    expect(messages).toMatchObject(events.filter(({ round }) => round >= 20 && round <= 40));
    for (const kind of ['machine', 'learner'])
      expect(new Set(traced.filter((line) => line.kind === kind).map(({ seller }) => seller))).toEqual(
        new Set(['ours', 'q', 'small', 'copy']),
      );
  });

  test('as a source it has its rivals and its people', async () => {
    const rational = { ...everything, behaviour: undefined };
    const { events: own } = await playedRounds(rational);
    expect(await eventsOf(run(await logOf(rational), quiet))).toEqual(own);
  });
});

test("a rival's code is needed to verify her and to play on, and a log alone never runs it", async () => {
  const at = (price) => ({
    name: 'mine',
    create: () => ({ post: () => [{ upTo: 10, price }], observe() {} }),
  });
  const scenario = { market, rivals: [{ name: 'r', learner: at(0.5) }], rounds: 9, seed: 1 };
  const log = await logOf(scenario);
  expect((await replay(log).summary).sellers[1].learner).toBe('mine');
  await expect(replay(log, { verify: true }).summary).rejects.toThrow('Pass the same scenario object');
  const changed = { ...scenario, rivals: [{ name: 'r', learner: at(0.4) }] };
  await expect(replay(log, { verify: true, scenario: changed }).summary).rejects.toThrow(
    'round 1: the rival "r" posts 0.4',
  );
  await expect(run(log, quiet).summary).rejects.toThrow('--set rivals.0.learner=reply');
  expect((await run(log, { ...quiet, set: { 'rivals.0.learner': 'reply' } }).summary).complete).toBe(true);
});

test("a rival's ever new curves are logged without loss", async () => {
  const steps = (random) =>
    Array.from({ length: 100 }, (_, k) => ({ upTo: k + 1, price: (k + random()) / 100 }));
  const learner = { name: 'restless', create: ({ random }) => ({ post: () => steps(random), observe() {} }) };
  const log = file('run.jsonl');
  const scenario = {
    market: { ...market, size: 100 },
    learner: fixedAt([100, 0.3]),
    rivals: [{ name: 'r', learner }],
    rounds: 800,
    seed: 1,
    effort: 0.001,
  };
  const summary = await run(scenario, { log, engine: 'direct' }).summary;
  expect(linesOf(log).some((line) => JSON.parse(line).rivals?.[0].forget)).toBe(true);
  expect(await replay(log).summary).toEqual(summary);
});
