import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replay, report, resume, sweep } from '../../src/index.js';
import { eventsOf, file, folder } from '../support/index.js';

// Written by the release that introduced each format. If one of these fails, mend the code and not the fixture.
const fixture = (name) => join('test/fixtures', name);
const linesOf = (name) => readFileSync(fixture(name), 'utf8').trimEnd().split('\n');

describe.each([1, 2])('a version %i log', (version) => {
  const log = fixture(`log-v${version}.jsonl`);

  test('replays to the events of its live run, and verifies', async () => {
    const events = await eventsOf(replay(log, { verify: true }));
    expect(events).toEqual(linesOf(`log-v${version}.events.jsonl`).map((line) => JSON.parse(line)));
  });

  test('resumes from its checkpoint', async () => {
    const lines = linesOf(`log-v${version}.jsonl`);
    const checkpoint = lines.findIndex((line) => line.includes('"checkpoint"'));
    const cut = file('cut.jsonl', lines.slice(0, checkpoint + 1).join('\n'));
    await resume(cut).summary;
    expect(readFileSync(cut, 'utf8')).toBe(readFileSync(log, 'utf8'));
  });
});

test('a version 1 sweep folder is recognised by its command, and reported', async () => {
  const out = folder();
  cpSync(fixture('sweep-v1'), out, { recursive: true });
  const { skipped, groups } = await sweep(fixture('scenario.yaml'), {
    learners: ['ucb', 'hedge'],
    rounds: [5],
    seeds: 2,
    out,
  });
  expect(skipped).toBe(4);
  expect(groups).toEqual(JSON.parse(readFileSync(fixture('sweep-v1/results.json'), 'utf8')).groups);
  expect(readFileSync((await report(out)).out, 'utf8')).toContain('"plannedRuns":4');
});
