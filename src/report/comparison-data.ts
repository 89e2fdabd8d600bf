import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { departuresOf } from '../games/departures.js';
import { survey } from '../log/survey.js';
import { moneyOf } from '../market/money.js';
import { learnerLabel, PLUG_IN } from '../protocol/spec.js';
import type { Reporting } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { LIMITS } from '../support/limits.js';
import { grouped, printable } from '../support/text.js';
import type { ComparisonData } from './data.js';
import type { Stretch } from './run-data.js';
import { differenceOf, type ShownLog } from './same-buyers.js';
import { seriesOf } from './series.js';

const MOST_ACCOUNTS = 300;

/** Refuses paths that cannot be compared, before any is read. */
export function checkLogs(logs: readonly string[]): void {
  if (logs.length === 0) throw new InputError("report got an empty list. Give it logs, or a sweep's folder.");
  if (logs.length > LIMITS.comparedLogs)
    throw new InputError(
      `One page compares at most ${LIMITS.comparedLogs} logs, and these are ${grouped(logs.length)}. Give fewer, or rank the learners with a sweep.`,
    );
  const seen = new Set<string>();
  for (const log of logs.filter((path) => existsSync(path))) {
    if (statSync(log).isDirectory())
      throw new InputError(
        `${log} is a folder, and only logs are compared. Report it alone, or name its logs.`,
      );
    if (isStream(log))
      throw new InputError(`${log} is a pipe, and a comparison must read it twice. Save it as a file first.`);
    const file = realpathSync(log);
    if (seen.has(file)) throw new InputError(`${log} is given twice. Name each log once.`);
    seen.add(file);
  }
}

export async function comparisonData(
  logs: readonly string[],
  options: Stretch & Reporting,
): Promise<ComparisonData> {
  const from = options.from ?? 1;
  const shown: ShownLog[] = [];
  for (const log of logs) shown.push(await shownOf(log, options));
  const ends = shown.map(({ last }) => last);
  const reference = ends.indexOf(Math.max(...ends));
  const { currency, rivals } = shown[0].spec;
  const hasMixedCurrencies = shown.some(({ spec }) => spec.currency !== currency);
  const rounds = accountRounds(from, ends);
  const runs: ComparisonData['runs'][number][] = [];
  for (const run of shown) {
    const { log, spec, last } = run;
    runs.push({
      name: printable(nameAmong(shown, run)),
      log: printable(log),
      scenario: printable(spec.name),
      seed: printable(String(spec.seed)),
      ...departuresOf(spec),
      ...(!hasMixedCurrencies && moneyOf(spec)),
      // A log that is still being written is shown as far as it went when it was surveyed.
      ...(await seriesOf(log, rounds, { ...options, to: last })),
      difference: run === shown[reference] ? undefined : await differenceOf(run, shown[reference], from),
    });
  }
  const scenarios = new Set(runs.map(({ scenario }) => scenario));
  return {
    kind: 'comparison',
    name: `${runs.length} runs${scenarios.size === 1 ? ` of ${runs[0].scenario}` : ''}`,
    currency: runs[0].currency,
    hasMixedCurrencies,
    hasSameRivals: shown.every(({ spec }) => isDeepStrictEqual(spec.rivals, rivals)),
    hasCodedBehaviour: shown.some(({ spec }) => spec.behaviour?.kind === PLUG_IN),
    isStretch: options.from !== undefined || options.to !== undefined,
    from,
    reference,
    runs,
  };
}

async function shownOf(log: string, { from = 1, to = Infinity }: Stretch): Promise<ShownLog> {
  if (!(to >= from)) throw new InputError(`--to: ${to} is before round ${from}. Use a later round.`);
  const { header, rounds } = await survey(log, to);
  if (rounds === 0) throw new InputError(`${log} holds no rounds. Resume it, or leave it out.`);
  if (rounds < from)
    throw new InputError(
      `--from: ${log} stops after round ${grouped(rounds)}. Use an earlier one, or leave that log out.`,
    );
  return { log, spec: header.spec, last: Math.min(rounds, Math.floor(to)) };
}

/** Evenly spaced rounds, and the last of each run. */
function accountRounds(from: number, ends: readonly number[]): number[] {
  const length = Math.max(...ends) - from + 1;
  const stride = Math.ceil(length / MOST_ACCOUNTS);
  const even = Array.from({ length: Math.floor(length / stride) }, (_, k) => from - 1 + (k + 1) * stride);
  return [...new Set([...even, ...ends])].sort((a, b) => a - b);
}

/** The learner and, if it has several runs, the first of their seeds, file names and paths that all differ. */
function nameAmong(runs: readonly ShownLog[], run: ShownLog): string {
  const learner = learnerLabel(run.spec);
  const twins = runs.filter(({ spec }) => learnerLabel(spec) === learner);
  if (twins.length === 1) return learner;
  const marks = [({ spec }: ShownLog) => `seed ${spec.seed}`, ({ log }: ShownLog) => basename(log)];
  const mark = marks.find((each) => new Set(twins.map(each)).size === twins.length);
  return `${learner} (${mark?.(run) ?? run.log})`;
}
