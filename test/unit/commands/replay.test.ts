import { existsSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { replay, run } from '../../../src/index.js';
import { checksum, seal } from '../../../src/log/format.js';
import { eventsOf, file, LEARNERS, market, quiet, REFERENCES } from '../../support/index.js';

async function logged(scenario = {}) {
  const log = file('run.jsonl');
  const started = run({ market, rounds: 13_000, seed: 1, ...scenario }, { log, engine: 'table' });
  return {
    log,
    events: await eventsOf(started),
    summary: await started.summary,
    lines: readFileSync(log, 'utf8').trimEnd().split('\n'),
  };
}

const copy = (lines) => file('copy.jsonl', `${lines.join('\n')}\n`);
const text = (value) => JSON.stringify(value);

/** Edited lines with checksums that fit, as only a forger or a bug would write them. */
function resealed(lines) {
  let sum = '';
  return lines.map((line) =>
    line.replace(/^(.*),"sum":"\w+"}$/, (_, body) => body + seal((sum = checksum(sum, body)))),
  );
}

test.each([...LEARNERS, ...REFERENCES])(
  'replay gives the very events and summary of the run, and verifies: %j',
  async (learner) => {
    for (const buyers of [undefined, { kind: 'drift', from: [1, 0, 0], to: [0, 1, 1] }]) {
      const { log, events, summary } = await logged({ learner, buyers, rounds: 4200 });
      for (const verify of [false, true]) {
        const again = replay(log, { verify });
        expect(text(await eventsOf(again))).toBe(text(events));
        expect(await again.summary).toEqual(summary);
      }
    }
  },
);

test('a learner that posts a new curve every round is logged without loss', async () => {
  const create = ({ random }) => ({
    post: () => [
      { upTo: 2, price: random() / 4 },
      { upTo: 10, price: 0.5 },
    ],
    observe() {},
  });
  const { log, events, lines } = await logged({ learner: { name: 'restless', create }, rounds: 70_000 });
  expect(lines.some((line) => line.includes('"forget":true'))).toBe(true);
  expect(text(await eventsOf(replay(log)))).toBe(text(events));
});

test('ucb on 1.4 million points takes at most 20 bytes a round, and writes each curve once', async () => {
  const log = file('run.jsonl');
  await run('three-tiers', { log, engine: 'table' }).summary;
  expect(statSync(log).size / 1e5).toBeLessThan(20);
  const records = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const curves = records.flatMap((record) => record.candidates ?? record.add ?? []).map(String);
  expect(new Set(curves).size).toBe(curves.length);
});

test.each([
  ['[0,9]', 'has an answer that is no step'],
  ['[99,0]', 'has an answer for no round'],
  ['[0]', 'has an answer that is no step'],
])('a log whose answers are %s is refused', async (answers, message) => {
  const { lines } = await logged({ rounds: 10 });
  const forged = resealed(lines.with(1, lines[1].replace('"sales"', `"answers":${answers},"sales"`)));
  await expect(replay(copy(forged)).summary).rejects.toThrow(`line 2 ${message}`);
});

describe('one log', async () => {
  const { log, events, summary, lines } = await logged();

  test('a changed or missing line is reported by its number', async () => {
    for (const k of lines.keys()) {
      const changed = lines.with(
        k,
        lines[k].replace(/\d(?=\D*,"sum")/, (digit) => String((Number(digit) + 1) % 10)),
      );
      await expect(replay(copy(changed)).summary).rejects.toThrow(`line ${k + 1} has been changed`);
      if (k < lines.length - 1)
        await expect(replay(copy(lines.toSpliced(k, 1))).summary).rejects.toThrow(`line ${k + 1} is missing`);
    }
    await expect(replay(copy(lines.toSpliced(2, 0, lines[1]))).summary).rejects.toThrow(
      'line 3 is a copy of line 2',
    );
  });

  test('a missing last line leaves it incomplete', async () => {
    const notes = [];
    expect(
      await replay(copy(lines.slice(0, -1)), { onNote: (note) => notes.push(note) }).summary,
    ).toMatchObject({ complete: false });
    expect(notes.join()).toContain(`line ${lines.length} is missing`);
  });

  test('purchases are recomputed, so a wrong buyer shows even under a right checksum', async () => {
    const forged = resealed(lines.with(2, lines[2].replace(/("buyers":"\d*?)2/, '$10')));
    await expect(replay(copy(forged)).summary).rejects.toThrow(/line 3 gives .* but the rounds add up to/);
  });

  test('verify names the first round that differs', async () => {
    const forged = copy(resealed(lines.with(0, lines[0].replace('"kind":"ucb"', '"kind":"greedy"'))));
    const posts = (all) => all.filter(({ kind }) => kind === 'post').map(text);
    const greedy = posts(await eventsOf(run({ market, rounds: 13_000, seed: 1, learner: 'greedy' }, quiet)));
    const round = posts(events).findIndex((post, t) => post !== greedy[t]) + 1;
    await expect(replay(forged, { verify: true }).summary).rejects.toMatchObject({ round });
  });

  test('another learner meets the logged buyers', async () => {
    const direct = await run({ market, rounds: 13_000, seed: 1, learner: 'thompson' }, quiet).summary;
    expect(await replay(log, { learner: 'thompson' }).summary).toEqual(direct);
  });

  test('a window has only its own rounds and totals', async () => {
    const window = replay(log, { from: 4000, to: 4200 });
    const inside = events.filter(({ round }) => round >= 4000 && round <= 4200);
    expect((await eventsOf(window)).slice(1, -1)).toEqual(inside);
    expect((await window.summary).revenue).toBeCloseTo(
      inside.reduce((sum, { payment = 0 }) => sum + payment, 0),
      9,
    );
    await expect(replay(log, { from: 13_001 }).summary).rejects.toThrow('--from');
  });

  test('it may be gzipped, or have a mark and Windows line ends', async () => {
    for (const content of [gzipSync(readFileSync(log)), `\ufeff${lines.join('\r\n')}`]) {
      expect({ ...(await replay(file('copy', content)).summary), log }).toEqual(summary);
    }
    const zipped = gzipSync(readFileSync(log));
    expect(await replay(file('cut.gz', zipped.subarray(0, -600))).summary).toMatchObject({ complete: false });
  });

  test('it is never overwritten without force', async () => {
    await expect(run({ market }, { log }).summary).rejects.toThrow('exists already');
    expect(readFileSync(log, 'utf8')).toBe(`${lines.join('\n')}\n`);
    const other = copy(lines);
    await run({ market, rounds: 5 }, { log: other, force: true }).summary;
    expect(await replay(other).summary).toMatchObject({ rounds: 5, complete: true });
    expect(existsSync(`${other}.lock`)).toBe(false);
  });

  test.each([
    ['', /holds no rounds/],
    ['type,n,value\n', /not the header of a datamarket log/],
    [lines[0].replace('"version":3', '"version":5'), /version 5.*Upgrade/],
    [resealed([lines[0].replace('"effort":1', '"effort":1,"later":1')])[0], /uses "later".*Upgrade/],
  ])('what is not a readable log is refused: %#', (content, message) =>
    expect(replay(file('x.jsonl', content)).summary).rejects.toThrow(message),
  );
});
