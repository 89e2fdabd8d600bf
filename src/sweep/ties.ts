import { grouped, plural, printable, withMargin } from '../support/text.js';
import { labelOf, ranked } from './ranking.js';
import type { Group } from './results.js';

// How the terminal and the report's page word a tie. The page imports this file, so it must need nothing of Node.

const MOST_NAMED = 3;
/** What to advise when there is no spread to reckon from. */
const FIRST_SEEDS = 5;

export const HOW_COMPARED =
  '"Behind the best" is paired seed by seed, and all such intervals of a table hold together with 95% confidence.';

/** "best" or "tied" for a learner that may be the best. `peers` are its contest's, itself included. */
export function verdictOn(group: Group, peers: readonly Group[]): 'best' | 'tied' | undefined {
  if (!group.isTiedWithBest) return undefined;
  return peers.some((peer) => peer !== group && peer.isTiedWithBest) ? 'tied' : 'best';
}

/** What stands under "Behind the best". */
export function describeGap(group: Group, peers: readonly Group[]): string {
  const gap = labelOf(group) === group.best ? null : group.jointlyBehindBest;
  return [gap && withMargin(gap.mean, gap.ci95), verdictOn(group, peers)].filter(Boolean).join(', ');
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
  const names = groups.map((group) => printable(labelOf(group)));
  const shown =
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), `${grouped(names.length - MOST_NAMED + 1)} others`]
      : names;
  return new Intl.ListFormat('en-GB').format(shown);
}
