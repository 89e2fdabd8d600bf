import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { environment, run, type Scenario } from '../dist/src/index.js';
import { grouped } from '../src/support/text.js';
import { typesIn } from './markets.js';
import { command, median, scratch, table, timed } from './measure.js';
import { marketFiles, nameOf } from './sources.js';

const MOST_TYPES = 8;
const REPEATS = 3;
const ROUNDS_TIMED = { direct: 1e7, table: 1e7 };
const ROUNDS = 1e5;
/** The fixed rival has this share of the data, and asks this share of what the median type would pay for it. */
const SMALL_RIVAL = { data: 0.1, price: 0.5 };
const PEOPLE = 1e6;
/** By then all but one in 150 of the people have come. */
const ROUNDS_FOR_PEOPLE = 5 * PEOPLE;
const ROUNDS_FOR_RIVALS = 3e5;
const LONGER = 3;

const log = join(scratch, 'rivals.jsonl');
const percent = (share: number, digits = 0) => `${(100 * share).toFixed(digits)}%`;
const against = (learner: string) => ['--set', `rivals=[{ name: rival, learner: ${learner} }]`];

function roundsASecond(engine: string, learner: string, rounds: number, rivals: object[]): number {
  rmSync(log, { force: true });
  const args = [engine, 'three-tiers', learner, `${rounds}`, log, JSON.stringify({ rivals })];
  const printed = execFileSync(process.execPath, ['bench/rounds.js', ...args]);
  return (JSON.parse(String(printed)) as { whilePlaying: number }).whilePlaying;
}

/** One seller and two take turns, and ratios are taken within a turn, so that a noisy machine slows both alike. */
function speeds(): void {
  const row = table('Rounds a second, log on', 'Learner', 'Engine', 'One seller', 'Two sellers', 'Two / one');
  const rounded = (values: number[]) => grouped(Number(median(values).toPrecision(2)));
  for (const learner of ['ucb', 'hedge']) {
    for (const [engine, rounds] of Object.entries(ROUNDS_TIMED)) {
      const turns = Array.from({ length: REPEATS }, () => ({
        one: roundsASecond(engine, learner, rounds, []),
        two: roundsASecond(engine, learner, rounds, [{ name: 'rival', learner }]),
      }));
      row(
        `\`${learner}\``,
        `\`${engine}\``,
        rounded(turns.map(({ one }) => one)),
        rounded(turns.map(({ two }) => two)),
        percent(median(turns.map(({ one, two }) => two / one))),
      );
    }
  }
}

/** `hedge` posts another curve in most rounds, which keeps `reply` searching. */
async function replyToHedge(): Promise<void> {
  const row = table(
    '10^5 rounds, start-up included',
    '`reply` against `hedge`, s',
    '`hedge` alone, s',
    'Ratio',
  );
  const secondsOf = async (...flags: string[]) => {
    const args = ['run', 'three-tiers', '--rounds', `${ROUNDS}`, '--log', log, '--force', ...flags];
    return (await timed(() => command(args)))[0];
  };
  const contested = await secondsOf('--learner', 'reply', ...against('hedge'));
  const alone = await secondsOf('--learner', 'hedge');
  row(contested.toFixed(1), alone.toFixed(1), (contested / alone).toFixed(1));
}

async function smallRivalIn(file: string): Promise<Scenario['rivals']> {
  const { context, close } = await environment(file, { log: false });
  close();
  const size = Math.ceil(SMALL_RIVAL.data * context.market.size);
  const price = SMALL_RIVAL.price * median(context.market.types.map(({ value }) => value(size)));
  return [{ name: 'small', size, learner: { kind: 'fixed', steps: [{ upTo: size, price }] } }];
}

async function replies(): Promise<void> {
  const row = table(
    '`reply` over 10^5 rounds',
    'Market',
    'Against a fixed rival: share of the benchmark',
    "Against `reply`: share of a lone seller's revenue",
  );
  const options = { learner: 'reply', rounds: ROUNDS, seed: 1, engine: 'direct', log: false } as const;
  for (const file of marketFiles().filter((each) => typesIn(each) <= MOST_TYPES)) {
    const play = (rivals: Scenario['rivals']) => run(file, { ...options, set: { rivals } }).summary;
    const { revenue, benchmarkUpperBound } = await play(await smallRivalIn(file));
    const war = await play([{ name: 'twin', learner: 'reply' }]);
    const shares = [revenue / benchmarkUpperBound, war.monopolyShare ?? NaN];
    row(nameOf(file), ...shares.map((share) => percent(share, 2)));
  }
}

async function peaks(): Promise<void> {
  const row = table('Peak memory, MB', 'Run', 'Rounds', 'Peak', `${LONGER} times the rounds`, 'Ratio');
  const people = ['--set', `buyers={ kind: population, size: ${PEOPLE} }`, '--set', 'behaviour=patient'];
  const cases = [
    {
      name: '`reply` against `hedge`',
      rounds: ROUNDS_FOR_RIVALS,
      flags: ['--learner', 'reply', ...against('hedge')],
    },
    { name: 'A million `patient` people', rounds: ROUNDS_FOR_PEOPLE, flags: people },
  ];
  for (const { name, rounds, flags } of cases) {
    const peakAt = async (horizon: number) => {
      const args = [
        'run',
        'three-tiers',
        '--rounds',
        `${horizon}`,
        '--engine',
        'direct',
        '--log',
        log,
        '--force',
      ];
      return (await command([...args, ...flags])).megabytes;
    };
    const short = await peakAt(rounds);
    const long = await peakAt(LONGER * rounds);
    row(name, grouped(rounds), short.toFixed(0), long.toFixed(0), (long / short).toFixed(2));
  }
}

export async function rivals(): Promise<void> {
  speeds();
  await replyToHedge();
  await replies();
  await peaks();
}
