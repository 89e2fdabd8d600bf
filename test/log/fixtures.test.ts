import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replay, report, resume, sweep } from '../../src/index.js';
import { eventsOf, file, folder } from '../support/index.js';

// Written by the release that introduced each format. If one of these fails, mend the code and not the fixture.
const fixture = (name) => join('test/fixtures', name);
const linesOf = (name) => readFileSync(fixture(name), 'utf8').trimEnd().split('\n');

test('a version 1 log replays to the events of its live run, and verifies', async () => {
  const events = await eventsOf(replay(fixture('log-v1.jsonl'), { verify: true }));
  expect(events).toEqual(linesOf('log-v1.events.jsonl').map((line) => JSON.parse(line)));
});

test('a version 1 checkpoint resumes', async () => {
  const lines = linesOf('log-v1.jsonl');
  const log = file(
    'cut.jsonl',
    lines.slice(0, lines.findIndex((line) => line.includes('"checkpoint"')) + 1).join('\n'),
  );
  await resume(log).summary;
  expect(await eventsOf(replay(log))).toEqual(await eventsOf(replay(fixture('log-v1.jsonl'))));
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
