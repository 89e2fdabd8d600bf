import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { plan, replay, resume, run } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { eventsOf, file, LEARNERS, logOf, market, quiet, table } from '../../support/index.js';

const rounds = (events) => events.slice(1, -1);
const collector = () => {
  const lines = [];
  return { lines, write: (line) => lines.push(line) };
};

describe('a log as a source', () => {
  test.each([
    ['three-tiers', { currency: 'USD', budgets: { hobbyist: 500, startup: 3000, lab: 20_000 } }],
    ['doubling', {}],
    ['mistaken', {}],
    ['noisy', { learner: 'thompson' }],
  ])('of %s plays the same rounds again, zipped or not', async (source, options) => {
    const log = await logOf(source, { rounds: 5000, ...options });
    const before = rounds(await eventsOf(replay(log)));
    expect(rounds(await eventsOf(run(log, quiet)))).toEqual(before);
    expect(rounds(await eventsOf(run(file('run.jsonl.gz', gzipSync(readFileSync(log))), quiet)))).toEqual(
      before,
    );
  });

  test('keeps its label, and gives way to a learner that is named without options', async () => {
    const log = await logOf('trap', { learner: 'tracking(window=5)', rounds: 500 });
    const { learner, revenue } = await replay(log).summary;
    expect(await run(log, quiet).summary).toMatchObject({ learner, revenue });
    const plain = await run('trap', { ...quiet, learner: 'tracking', rounds: 500 }).summary;
    expect(await run(log, { ...quiet, learner: 'tracking' }).summary).toMatchObject({
      learner: 'tracking',
      revenue: plain.revenue,
    });
    const notes = [];
    const scenario = { market, learner: { kind: 'tracking', window: 5 }, rounds: 1 };
    await run(scenario, { ...quiet, learner: 'tracking', onNote: (note) => notes.push(note) }).summary;
    expect(notes).toEqual(["tracking keeps the scenario's window: it is tracking(window=5)."]);
  });

  test('that was saved again in another form is refused as a log, and not read as curves', async () => {
    const text = readFileSync(await logOf('trap', { rounds: 5 }), 'utf8');
    for (const saved of [Buffer.from(`\ufeff${text}`, 'utf16le'), text.replaceAll('":', '": ')])
      await expect(plan(file('run.jsonl', saved))).rejects.toThrow(/run\.jsonl: line 1 /);
  });

  test('refuses what would need other buyers or code, with a cure that works', async () => {
    const reactive = await logOf('churn', { rounds: 20 });
    await expect(plan(reactive)).rejects.toThrow('give --weights');
    const coded = await logOf('bargain-hunters', { rounds: 20 });
    await expect(run(coded, quiet).summary).rejects.toThrow('--set behaviour=rational');
    expect((await run(coded, { ...quiet, set: { behaviour: 'rational' } }).summary).rounds).toBe(20);
  });
});

test.each(['adaptive', 'oracle'])("the replay of %s is saved as that seller's own run", async (learner) => {
  const log = await logOf('flip', { rounds: 9000 });
  expect((await replay(log, { learner }).summary).log).toBe(null);
  const saved = file('other.jsonl');
  const summary = await replay(log, { learner, log: saved }).summary;
  const own = readFileSync(await logOf('flip', { rounds: 9000, learner }), 'utf8').split('\n');
  expect(readFileSync(saved, 'utf8').split('\n').slice(1).map(withoutSum)).toEqual(
    own.slice(1).map(withoutSum),
  );
  expect(await replay(saved, { verify: true }).summary).toEqual(summary);
  const cut = file('cut.jsonl', readFileSync(saved, 'utf8').split('\n').slice(0, 2).join('\n'));
  expect(await resume(cut).summary).toEqual({ ...summary, log: cut });
});

const withoutSum = (line) => line.replace(/,"sum".*/, '');

describe('the CSV of a replay', () => {
  const names = ['=1+1', 'a,"b";c', 'plain'];
  const odd = { types: names.map((name, k) => table(name, [1, 0.1], [9, 0.3 * (k + 1)])) };
  const scenario = {
    market: odd,
    buyers: { kind: 'drift', from: [1, 0, 0], to: [0, 1, 3] },
    rounds: 300,
    seed: 1,
  };

  test('has each posted curve, and the regret so far to the best curve for the whole run', async () => {
    const log = await logOf(scenario);
    const csv = collector();
    const again = replay(log, { csv });
    const events = await eventsOf(again);
    const { optimalSteps: steps, regret } = await again.summary;
    const best = await eventsOf(replay(log, { learner: { kind: 'fixed', steps } }));
    const rows = parse(csv.lines.join(''), { columns: true });
    let lost = 0;
    rows.forEach((row, t) => {
      lost += (best[3 * t + 3].payment ?? 0) - (events[3 * t + 3].payment ?? 0);
      expect(Number(row.regret)).toBeCloseTo(lost, 9);
      expect(row.curve.split(/[ =]/).map(Number)).toEqual(events[3 * t + 1].steps.flatMap(Object.values));
    });
    expect([rows.length, Number(rows.at(-1).regret)]).toEqual([300, regret]);
  });

  test('is a sequence file', async () => {
    const log = await logOf(scenario);
    const { stdout } = await cli(['replay', log, '--csv']);
    const resaved = parse(stdout).map((row) =>
      row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(';'),
    );
    const withIndex = stdout.replace(/^(?=.)/gm, (_, at) => (at > 0 ? '"a, b", ' : '# by pandas\n,'));
    const reversed = parse(stdout).map((row) => row.reverse().join('\t'));
    const saved = [
      stdout,
      `\ufeff${resaved.join('\r\n')}`,
      withIndex,
      reversed.join('\n\t\t\n# a\tb\tc\td\te\tf\n'),
    ];
    for (const text of saved) {
      const buyers = { kind: 'sequence', file: file('rows.csv', text) };
      expect(await eventsOf(run({ ...scenario, buyers }, quiet))).toEqual(await eventsOf(replay(log)));
    }
  });

  test.each(['2,,0', '2'])('as a sequence file, its row %j is refused and not skipped', async (row) => {
    const buyers = {
      kind: 'sequence',
      file: file('rows.csv', `round,type,amount\n1,low,0\n${row}\n3,low,0`),
    };
    await expect(run({ market, buyers, rounds: 2 }, quiet).summary).rejects.toThrow(
      `rows.csv:3: "${row}" is no`,
    );
  });
});

describe('a trace', () => {
  async function traced(log, options) {
    const trace = collector();
    await replay(log, { trace, ...options }).summary;
    return trace.lines.map((line) => JSON.parse(line));
  }

  test.each([...LEARNERS, 'full-information'])(
    'of %j has the events, and is the same from a checkpoint',
    async (learner) => {
      const scenario = { market, learner, rounds: 90, seed: 1 };
      const log = file('run.jsonl');
      const stop = new AbortController();
      const stopped = run(scenario, { log, signal: stop.signal });
      stopped.events.subscribe(({ round }) => round === 70 && stop.abort());
      await stopped.summary;
      await resume(log).summary;
      const window = { from: 71, to: 80 };
      const lines = await traced(log, window);
      expect(lines).toEqual(
        (await traced(await logOf(scenario))).filter(({ round }) => round >= 71 && round <= 80),
      );
      const messages = lines.filter(({ kind }) => !['machine', 'note', 'learner'].includes(kind));
      expect(messages).toMatchObject(rounds(await eventsOf(replay(log, window))));
      expect(lines.filter(({ kind }) => kind === 'learner')).toHaveLength(10);
    },
  );

  test("shows a learner's notes and state in their place, and works nothing out otherwise", async () => {
    let asked = 0;
    const learner = {
      name: 'counter',
      create({ note }) {
        let sales = 0;
        return {
          post(round) {
            note(() => ({ asked: ++asked, round: -round, list: Float64Array.of(1, 2) }));
            return [{ upTo: 10, price: 0 }];
          },
          observe: () => void sales++,
          save: () => ({ sales }),
        };
      },
    };
    const scenario = { market, learner, rounds: 9 };
    const log = await logOf(scenario);
    const lines = await traced(log, { scenario, from: 5, to: 5 });
    expect(lines.map(({ kind, state }) => state ?? kind).join()).toBe(
      'note,post,observing,arrival,sale,updating,posting,learner',
    );
    expect([lines[0], lines.at(-1)]).toMatchObject([
      { level: 30, round: 5, note: { asked: 1, round: -5, list: [1, 2] } },
      { saved: { sales: 5 } },
    ]);
    expect(
      (await traced(await logOf({ market, rounds: 9 }), { learner, from: 5, to: 5 })).at(-1).saved,
    ).toEqual({ sales: 5 });
  });

  test('fails where the learner departs from the log', async () => {
    const posting = (price) => ({
      name: 'x',
      create: () => ({ post: (t) => [{ upTo: 10, price: t < 5 ? 0 : price }], observe() {} }),
    });
    const log = await logOf({ market, learner: posting(0.1), rounds: 9 });
    await expect(traced(log, { scenario: { market, learner: posting(0.2) }, from: 4 })).rejects.toThrow(
      'round 5: the learner posts 0.2',
    );
  });
});
