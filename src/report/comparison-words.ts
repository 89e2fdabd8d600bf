import { describeDepartures } from '../simulation/departures.js';
import { describeLead } from '../simulation/verdict.js';
import { grouped, listed } from '../support/text.js';
import type { ComparedRun, ComparisonData, Difference } from './data.js';

const lastRoundOf = ({ from }: ComparisonData, { totals }: ComparedRun) => from - 1 + totals.rounds;

/** The last round that every run has, and whether some run goes further. */
export function sharedRounds(data: ComparisonData): { last: number; isCut: boolean } {
  const ends = data.runs.map((run) => lastRoundOf(data, run));
  return { last: Math.min(...ends), isCut: new Set(ends).size > 1 };
}

export function revenueAt({ accounts }: ComparedRun, last: number): number {
  return accounts.find(({ round }) => round === last)?.revenue ?? 0;
}

export function metSameBuyers({ runs }: ComparisonData): boolean {
  return runs.every(({ difference }) => !difference);
}

export function describeBuyers(areSame: boolean): string {
  return `The runs ${areSame ? 'met' : 'did not meet'} the same buyers.`;
}

/** Who earned most in the rounds that all the runs have, and whether that is fair. */
export function verdictOf(data: ComparisonData): string {
  const { from } = data;
  if (data.hasMixedCurrencies)
    return 'The runs are not in one currency, so there is no fair way to say which earned most.';
  const { last, isCut } = sharedRounds(data);
  const rounds = `In rounds ${grouped(from)} to ${grouped(last)}${isCut ? ', which every run has' : ''}, `;
  return `${isCut || data.isStretch ? rounds : ''}${leadAt(data, last)}, ${fairnessUpTo(data, last)}.`;
}

function leadAt({ runs, currency }: ComparisonData, last: number): string {
  const earners = runs.map((run) => ({ name: run.name, revenue: (run.scale ?? 1) * revenueAt(run, last) }));
  return describeLead(earners, { currency, scale: runs[0].scale });
}

function fairnessUpTo({ runs, hasSameRivals }: ComparisonData, last: number): string {
  const differences = runs.flatMap(({ difference }) => difference ?? []).filter(({ round }) => round <= last);
  const unfair = 'but the comparison is not fair, since the';
  if (differences.some(({ what }) => what === 'market')) return `${unfair} markets differ`;
  if (differences.length > 0) return `${unfair} buyers differ`;
  return hasSameRivals ? 'and the comparison is fair' : `${unfair} rivals differ`;
}

function describeDifference({ what, round }: Difference, reference: string): string {
  const since = `from round ${grouped(round)}`;
  const sentences: Record<Difference['what'], string> = {
    market: `The market differs from that of ${reference}.`,
    behaviour: `The buyers' behaviour differs from that of ${reference}.`,
    luck: `The seed differs from that of ${reference} ${since}, and so does the luck in the buyers' behaviour.`,
    types: `The types who came differ from those of ${reference} ${since}.`,
    persons: `The persons who came differ from those of ${reference} ${since}.`,
    length: `The run is shorter. It has the buyers of ${reference}, but ends after round ${grouped(round - 1)}.`,
  };
  return sentences[what];
}

/** What is the same about the buyers, or how each run's differ. */
export function buyersDetails(data: ComparisonData): string[] {
  const { runs, reference } = data;
  if (!metSameBuyers(data))
    return byRun(data, ({ difference }) =>
      difference ? [describeDifference(difference, runs[reference].name)] : [],
    );
  const behaviour = runs[0].behaviour === undefined ? '' : ', with the same behaviour and any luck in it';
  return [
    `The market is the same, and the logs show the same buyer in every round${data.isStretch ? ' of this stretch' : ''}${behaviour}.`,
    ...(data.hasCodedBehaviour
      ? ["The behaviour is an author's code, so only its name, parameters and seed were compared."]
      : []),
  ];
}

/** What else a reader of the figures must know. */
export function noticesOf(data: ComparisonData): string[] {
  const last = lastRoundOf(data, data.runs[data.reference]);
  const general = [
    data.isStretch &&
      `This page shows only rounds ${grouped(data.from)} to ${grouped(last)}, and its figures count only those.`,
    data.hasMixedCurrencies && "All figures are in each market's own values, from 0 to 1, and not in money.",
  ];
  const ofRuns = byRun(data, (run) => [
    ...(run.totals.complete ? [] : ['The log is incomplete. The resume command can finish it.']),
    ...(run.totals.proven || run.spreads
      ? []
      : ['The best curve is not proven, so the regret may be higher.']),
    ...(run.rivals ? ["The figures are our seller's, and leave out the rivals'."] : []),
    ...describeDepartures(run),
  ]);
  return [...general.filter((notice) => notice !== false), ...ofRuns];
}

/** Each sentence once, after the names of the runs that it is about, unless it is about all. */
function byRun(
  { runs }: ComparisonData,
  sentencesOf: (run: ComparisonData['runs'][number]) => string[],
): string[] {
  return [...new Set(runs.flatMap(sentencesOf))].map((sentence) => {
    const names = runs.filter((run) => sentencesOf(run).includes(sentence)).map(({ name }) => name);
    return names.length === runs.length ? sentence : `${listed(names)}: ${sentence}`;
  });
}
