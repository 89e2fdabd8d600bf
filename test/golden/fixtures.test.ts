import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replay, report, resume, run, sweep } from '../../src/index.js';
import { branched } from '../support/branches.js';
import { cli } from '../support/cli.js';
import { eventsOf, file, folder, quiet, tables } from '../support/index.js';
import { asReleased, releasedTables } from './sweep-in-process.js';

// Written by the release that introduced each format. If one of these fails, mend the code and not the fixture.
const fixture = (name) => join('test/fixtures', name);
const linesOf = (name) => readFileSync(fixture(name), 'utf8').trimEnd().split('\n');

describe.each([1, 2, 3, 4])('a version %i log', (version) => {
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

test.each([1, 2])('a version %i log branches, and goes on as it began', async (version) => {
  const parent = fixture(`log-v${version}.jsonl`);
  expect((await branched(parent, { at: 17 })).events).toEqual(await eventsOf(replay(parent)));
});

test('grow: false gives the events that version 1 logged', async () => {
  const options = { ...quiet, set: { 'prices.grow': false } };
  const logged = await eventsOf(replay(fixture('log-v1.jsonl')));
  expect(await eventsOf(run(fixture('scenario.yaml'), options))).toEqual(logged);
});

test.each([1, 2, 3])(
  'a version %i sweep folder is recognised by its command, and reported',
  async (version) => {
    const out = folder();
    const path = fixture(`sweep-v${version}`);
    cpSync(path, out, { recursive: true });
    const { skipped, groups } = await sweep(fixture('scenario.yaml'), {
      learners: ['ucb', 'hedge'],
      rounds: [5],
      seeds: 2,
      out,
    });
    expect(skipped).toBe(4);
    expect(asReleased(groups)).toEqual(JSON.parse(readFileSync(join(path, 'results.json'), 'utf8')).groups);
    expect(readFileSync((await report(out)).out, 'utf8')).toContain('"plannedRuns":4');
  },
);

// Its module has a valuation function, an import in a comment, an import of types and an alias.
describe('what version 1 made of a module', () => {
  const copy = () => {
    const cwd = folder();
    cpSync(fixture('code-v1'), cwd, { recursive: true });
    return cwd;
  };

  test('a log resumes, unless a file that it lists has changed', async () => {
    const cwd = copy();
    const whole = readFileSync(join(cwd, 'run.jsonl'), 'utf8');
    const resumed = () => {
      writeFileSync(join(cwd, 'run.jsonl'), whole.split('\n').slice(0, 2).join('\n'));
      return cli(['resume', 'run.jsonl', '--scenario', 'scenario.ts'], cwd);
    };
    expect((await resumed()).status).toBe(0);
    expect(readFileSync(join(cwd, 'run.jsonl'), 'utf8')).toBe(whole);
    appendFileSync(join(cwd, 'lib/share.ts'), '\n');
    expect(await resumed()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('share.ts has changed'),
    });
  });

  test('a sweep that ignored what was set on its plug-in is not continued', async () => {
    const args = [
      'sweep',
      'scenario.ts',
      '--rounds',
      '5',
      '--seeds',
      '1',
      '--set',
      'learner.params.unused=2',
      '--out',
      'ignored',
    ];
    expect(await cli(args, copy())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a different sweep'),
    });
  });

  test('a sweep continues in its folder, and from then on notices all changes', async () => {
    const cwd = copy();
    const [name] = readdirSync(join(cwd, 'sweeps'));
    const out = join(cwd, 'sweeps', name);
    const before = tables(out);
    rmSync(join(out, 'runs/c1-r2.json'));
    const swept = () => cli(['sweep', 'scenario.ts', '--rounds', '5', '--seeds', '2', '--json'], cwd);
    const first = await swept();
    expect([first.json().skipped, first.stderr]).toEqual([
      1,
      expect.stringContaining('kept no record of "lib/price.js"'),
    ]);
    expect(releasedTables(tables(out))).toEqual(before);
    expect((await swept()).json()).toMatchObject({ skipped: 2, out: join('sweeps', name) });
    appendFileSync(join(cwd, 'lib/price.js'), '\n');
    expect((await swept()).json().skipped).toBe(0);
  });
});
