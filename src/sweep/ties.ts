import { showEstimate } from '../market/money.js';
import { grouped, listed, plural, printable } from '../support/text.js';
import type { Overall } from './overall.js';
import { contestsOf, labelOf, ranked, showShare } from './ranking.js';
import type { Group } from './results.js';

// How the terminal and the report's page word a win or a tie. The page imports this file, so it must need nothing of Node.

const MOST_NAMED = 3;
/** What to advise when there is no spread to reckon from. */
const FIRST_SEEDS = 5;
const TOO_FEW_SEEDS = 'it takes at least two finished seeds to name a winner';

export const HOW_COMPARED =
  '"Behind the best" compares the learners on the same buyers. There is a 95% chance that all its intervals are right.';

/** "best" or "tied" for a learner that may be the best. `peers` are its contest's, itself included. */
export function verdictOn(group: Group, peers: readonly Group[]): 'best' | 'tied' | undefined {
  if (!group.isTiedWithBest) return undefined;
  return peers.some((peer) => peer !== group && peer.isTiedWithBest) ? 'tied' : 'best';
}

/** What stands under "Behind the best". */
export function describeGap(group: Group, peers: readonly Group[]): string {
  const gap = labelOf(group) === group.best ? null : group.jointlyBehindBest;
  return [gap && showEstimate(gap, group), verdictOn(group, peers)].filter(Boolean).join(', ');
}

/** Who won one contest, or who tied for it, in one sentence. */
export function describeWinner(peers: readonly Group[]): string {
  return `${winnerOf(peers)}.`;
}

/** The same for a whole sweep. Of several contests, it says who leads overall. */
export function describeSweepVerdict(
  { groups, overall }: { readonly groups: readonly Group[]; readonly overall?: readonly Overall[] },
  isComplete: boolean,
): string {
  if (groups.length === 0) return 'No run has finished.';
  const contests = contestsOf(groups, (group) => group);
  const verdict = contests.length === 1 ? winnerOf(groups) : leaderOf(contests, overall);
  return `${verdict}${isComplete ? '' : '; the sweep is incomplete'}.`;
}

function winnerOf(peers: readonly Group[]): string {
  if (peers.length === 1) return alone(peers);
  const order = ranked(peers);
  const first = order.filter(({ isTiedWithBest }) => isTiedWithBest);
  const rest = order.filter(({ isTiedWithBest }) => !isTiedWithBest);
  if (first.length === 1) return `${namesOf(first)} won, ahead of ${namesOf(rest)}`;
  if (isMeasured(peers)) return `${namesOf(first)} tied for first place: the seeds do not tell them apart`;
  const leaders = first.filter(({ jointlyBehindBest }) => jointlyBehindBest?.mean === 0);
  return `${namesOf(leaders)} ${leaders.length === 1 ? 'leads' : 'are level'}, but ${TOO_FEW_SEEDS}`;
}

/** Whether any learner shares two seeds with the best one. */
function isMeasured(peers: readonly Group[]): boolean {
  return peers.some((group) => labelOf(group) !== group.best && group.jointlyBehindBest?.ci95);
}

function alone(groups: readonly Group[]): string {
  const shares = groups.map(({ benchmarkShare }) => benchmarkShare.mean).sort((a, b) => a - b);
  const ends = new Set([shares[0], shares[shares.length - 1]].map(showShare));
  return `${namesOf([groups[0]])} earned ${[...ends].join(' to ')} of the benchmark, with no other learner to compare`;
}

/** By the mean rank where the sweep has an overall table, so that the two agree. Otherwise by the wins. */
function leaderOf(all: readonly (readonly Group[])[], overall?: readonly Overall[]): string {
  const labels = [...new Set(all.flat().map(labelOf))];
  if (labels.length === 1) return alone(all.flat());
  const contests = all.filter((peers) => peers.length === labels.length);
  if (contests.length === 0) return 'No learner leads overall, since no comparison has all of them';
  if (!contests.some(isMeasured)) return `No learner leads overall, since ${TOO_FEW_SEEDS}`;
  const winsOf = (label: string) =>
    contests.flat().filter((group) => group.isTiedWithBest && namesOf([group]) === printable(label)).length;
  const losses = overall
    ? overall.map(({ learner, meanRankWithTies }) => ({ learner, loss: meanRankWithTies }))
    : labels.map((learner) => ({ learner, loss: -winsOf(learner) }));
  const least = Math.min(...losses.map(({ loss }) => loss));
  const leaders = losses.filter(({ loss }) => loss === least).map(({ learner }) => learner);
  const compared = plural(contests.length, 'comparison');
  if (leaders.length > 1) return `${shortList(leaders)} tied for the lead over ${compared}`;
  return `${shortList(leaders)} leads overall, and was best or tied in ${grouped(winsOf(leaders[0]))} of ${compared}`;
}

/** What would end each tie of a contest. */
export function describeTies(peers: readonly Group[]): string[] {
  const best = printable(peers[0].best);
  const others = ranked(peers).filter((group) => labelOf(group) !== group.best);
  const tied = others.filter(({ isTiedWithBest }) => isTiedWithBest);
  const unmeasured = tied.filter(({ jointlyBehindBest }) => !jointlyBehindBest?.ci95);
  const same = tied.filter(({ jointlyBehindBest }) => jointlyBehindBest?.ci95?.every((end) => end === 0));
  const close = tied.filter(
    (group) => !group.seedsToTell && !unmeasured.includes(group) && !same.includes(group),
  );
  const beatenByOthers = others.filter(
    ({ isTiedWithBest, jointlyBehindBest }) => !isTiedWithBest && (jointlyBehindBest?.ci95?.[0] ?? 0) <= 0,
  );
  return [
    unmeasured.length > 0 &&
      `It takes at least two finished seeds to tell ${namesOf(unmeasured)} from ${best}. Try --seeds ${Math.max(FIRST_SEEDS, peers[0].runs)}.`,
    same.length > 0 &&
      `With every seed, ${namesOf(same)} earned the same as ${best}. While that holds, no number of seeds will tell them apart.`,
    adviceOnSeeds(tied, best),
    close.length > 0 &&
      `No sweep has enough seeds to tell ${namesOf(close)} from ${best}: the gap is too small.`,
    beatenByOthers.length > 0 &&
      `The seeds do not tell ${namesOf(beatenByOthers)} from ${best}, but they show another learner to be ahead.`,
  ].filter((sentence) => sentence !== false);
}

function adviceOnSeeds(tied: readonly Group[], best: string): string | false {
  const needs = tied
    .flatMap((group) => (group.seedsToTell ? [{ group, seeds: group.seedsToTell }] : []))
    .sort((a, b) => a.seeds - b.seeds);
  if (needs.length === 0) return false;
  const [{ group, seeds }, ...rest] = needs;
  const most = rest.at(-1)?.seeds;
  const more = plural(seeds - group.runs, 'more seed');
  const first = `about ${more} (--seeds ${seeds}) would tell ${namesOf([group])} from ${best}`;
  if (!most) return `If the gap is real, ${first}.`;
  return `If the gaps are real, ${first}, and --seeds ${most} also ${namesOf(rest.map((need) => need.group))}.`;
}

function namesOf(groups: readonly Group[]): string {
  return shortList(groups.map(labelOf));
}

function shortList(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), `${grouped(names.length - MOST_NAMED + 1)} others`]
      : names;
  return printable(listed(shown));
}
