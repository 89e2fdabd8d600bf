import { showMoney, showTotal, withUnit, type Money } from '../market/money.js';
import { grouped, listed, percent, printable } from '../support/text.js';
import type { Departures } from './departures.js';
import type { Totals } from './summary.js';

/** Revenues that differ by less than this share are equal but for rounding. */
const TIE = 1e-9;

interface Earner {
  readonly name: string;
  readonly revenue: number;
}

/** How a run went, in one sentence. There is none before the first round. */
export function describeVerdict(run: Departures & { learner: string }, totals: Totals): string | undefined {
  const { rounds, revenue, benchmark } = totals;
  if (rounds === 0) return undefined;
  const learner = subjectOf(run);
  const best = describeBenchmark(run, totals);
  if (benchmark > 0) return `${learner} earned ${percent(revenue / benchmark)} of ${best}.`;
  return `${learner} earned ${revenue > 0 ? 'more than' : 'nothing, which is also'} ${best}.`;
}

/** Whether the run has had more than one learner, so that the last must not get all the credit. */
export function hasChangedLearner({ changes = [] }: Departures): boolean {
  return changes.some(({ what }) => what === 'learner');
}

function subjectOf(run: Departures & { learner: string }): string {
  const learner = printable(run.learner);
  if (hasChangedLearner(run)) return `This branch, which ends with ${learner},`;
  return run.rivals ? `Our learner, ${learner},` : learner;
}

/** What the benchmark is, in words that start with "what". */
function describeBenchmark(
  { rivals, behaviour, spreads }: Departures,
  { proven, expectedRegret }: Totals,
): string {
  const best = rivals ? 'reply to its rivals' : 'price curve';
  const earns = expectedRegret === undefined ? 'would have earned' : 'earns on average';
  const buyers = behaviour === undefined || spreads ? '' : ' from rational buyers';
  return `what the best fixed ${best}${proven ? '' : ' that was found'} ${earns}${buyers}`;
}

/** What a regret means that is shown as negative. */
export function describeNegativeRegret(
  { regret, expectedRegret }: Pick<Totals, 'regret' | 'expectedRegret'>,
  money: Money,
): string | undefined {
  if (!showTotal(regret, money).startsWith('-')) return undefined;
  const luck = expectedRegret !== undefined && expectedRegret >= 0 ? ', by the luck of who came' : '';
  return `The regret is negative because the seller earned more than the benchmark${luck}.`;
}

/** Who earned most and by how much, without a full stop. The revenues are in the currency. */
export function describeLead(earners: readonly Earner[], money: Money): string {
  const ranked = earners.toSorted((a, b) => b.revenue - a.revenue);
  const most = ranked[0].revenue;
  const leaders = ranked.filter(({ revenue }) => most - revenue <= TIE * most);
  const names = printable(listed(leaders.map(({ name }) => name)));
  const next = ranked.at(leaders.length);
  const show = (amount: number) => withUnit(showMoney(amount, money), money);
  if (!next) return `${names} each earned ${show(most)}`;
  const lead = most - next.revenue;
  const share = next.revenue > 0 ? ` (${percent(lead / next.revenue)})` : '';
  return `${names} earned most, ${show(lead)}${share} more than ${printable(next.name)}`;
}

/** Which seller of a run with rivals earned most, in one sentence. */
export function describeRivalry(sellers: readonly Earner[], money: Money): string {
  const earners = sellers.map(({ name, revenue }) => ({ name, revenue: revenue * (money.scale ?? 1) }));
  return `Of the ${grouped(sellers.length)} sellers, ${describeLead(earners, money)}.`;
}
