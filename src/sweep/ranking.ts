import type { Money } from '../market/money.js';
import { describeDepartures, type Departures } from '../simulation/departures.js';
import type { Estimate } from '../support/statistics.js';
import { grouped, plural, printable, settingLabel } from '../support/text.js';
import type { Overall } from './overall.js';
import { withoutLearner } from './variants.js';

// The report's page imports this file, so it must need nothing of Node.

interface Entrant {
  readonly learner: string;
  readonly label?: string;
  readonly source?: string;
  readonly rounds: number;
  readonly setting: Readonly<Record<string, unknown>>;
}

interface Placed {
  readonly place: number;
  readonly meanRegret: number;
  readonly revenue?: Estimate;
}

export function labelOf({ learner, label = learner }: Pick<Entrant, 'learner' | 'label'>): string {
  return label;
}

/** The setting that peers share. What makes a variant is in its label. */
export function sharedSetting({ label, setting }: Entrant): Entrant['setting'] {
  return label === undefined ? setting : withoutLearner(setting);
}

/** Sorts items into contests: those with one source, horizon and shared setting, who meet the same buyers. */
export function contestsOf<Item>(items: readonly Item[], entrantOf: (item: Item) => Entrant): Item[][] {
  const contests = new Map<string, Item[]>();
  for (const item of items) {
    const entrant = entrantOf(item);
    const key = JSON.stringify([entrant.source, entrant.rounds, sharedSetting(entrant)]);
    const peers = contests.get(key) ?? [];
    peers.push(item);
    contests.set(key, peers);
  }
  return [...contests.values()];
}

export function contestTitle(entrant: Entrant): string {
  const words = [entrant.source, plural(entrant.rounds, 'round'), settingLabel(sharedSetting(entrant))];
  return printable(words.filter(Boolean).join(', '));
}

/** The peers of one contest by their places, and within a place by their means. */
export function ranked<Peer extends Placed>(peers: readonly Peer[]): Peer[] {
  const loss = ({ revenue, meanRegret }: Peer) => (revenue ? -revenue.mean : meanRegret);
  return peers.toSorted((a, b) => a.place - b.place || loss(a) - loss(b));
}

/** What a reader of the ranking must know: the currency, and how the runs depart from the paper's model. */
export function describeRanking({
  behaviour,
  spreads,
  fittedFrom,
  reactive,
  beliefs,
  rivals,
  currency,
  expectedRegret,
}: Departures & Money & { readonly expectedRegret?: Estimate | null }): string[] {
  const departures = reactive
    ? [
        "The arrivals react to prices, which is outside the paper's model. Each learner met other buyers, so revenue ranks them, not regret.",
      ]
    : describeDepartures({ behaviour, spreads, fittedFrom, beliefs });
  if (rivals)
    departures.push(
      'The rivals answer each learner in their own way, so revenue ranks the learners, not regret.',
    );
  if (expectedRegret)
    departures.push('"Of the benchmark" and the expected regret leave out the luck of who came.');
  return currency === undefined ? departures : [...departures, `All figures are in ${currency}.`];
}

export const OVERALL_HEADINGS = [
  'Learner',
  'Mean rank',
  'Best or tied',
  "Share of the best's revenue",
  'Least share',
];

/** The rows of the overall table in their order, the best first. */
export function rankedOverall<Row extends Overall>(overall: readonly Row[]): Row[] {
  return overall.toSorted((a, b) => a.meanRankWithTies - b.meanRankWithTies || b.meanShare - a.meanShare);
}

export const showShare = (share: number) => `${grouped(100 * share, 1)}%`;

export function overallRow(row: Overall): string[] {
  return [
    row.learner,
    grouped(row.meanRankWithTies, 2),
    `${row.winsWithTies} of ${row.contests}`,
    showShare(row.meanShare),
    showShare(row.leastShare),
  ];
}
