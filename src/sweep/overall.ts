import { sum } from '../market/weights.js';

/** One learner over all the contests, each a source at one horizon and setting, in which every learner took part. */
export interface Overall {
  /** Its label. */
  readonly learner: string;
  /** By the means alone: 1 is the best, and equal means share their ranks. Every contest counts the same. */
  readonly meanRank: number;
  readonly wins: number;
  /** The same two, where learners that the seeds cannot tell apart share their ranks, and each has the win. */
  readonly meanRankWithTies: number;
  readonly winsWithTies: number;
  readonly contests: number;
  /** Its revenue as a share of the best learner's: the mean and the least over the contests. */
  readonly meanShare: number;
  readonly leastShare: number;
}

export interface Peer {
  readonly label: string;
  /** Less is better. */
  readonly loss: number;
  readonly revenue: number;
  readonly rankWithTies: number;
  readonly isTiedWithBest: boolean;
}

/** The least `meanRank` first. Equal ranks are told apart by their shares. */
export function overallRanking(all: readonly (readonly Peer[])[]): Overall[] {
  const labels = [...new Set(all.flat().map(({ label }) => label))];
  const contests = all.filter((peers) => peers.length === labels.length);
  if (contests.length === 0) return [];
  const ranking = labels.map((learner): Overall => {
    const places = contests.flatMap((peers) =>
      peers.filter(({ label }) => label === learner).map((own) => ({ ...own, ...placeOf(own, peers) })),
    );
    return {
      learner,
      meanRank: sum(places.map(({ rank }) => rank)) / places.length,
      wins: places.filter(({ isBest }) => isBest).length,
      meanRankWithTies: sum(places.map(({ rankWithTies }) => rankWithTies)) / places.length,
      winsWithTies: places.filter(({ isTiedWithBest }) => isTiedWithBest).length,
      contests: contests.length,
      meanShare: sum(places.map(({ share }) => share)) / places.length,
      leastShare: places.reduce((least, { share }) => Math.min(least, share), 1),
    };
  });
  return ranking.sort((a, b) => a.meanRank - b.meanRank || b.meanShare - a.meanShare);
}

function placeOf(own: Peer, peers: readonly Peer[]): { rank: number; isBest: boolean; share: number } {
  const ahead = peers.filter(({ loss }) => loss < own.loss).length;
  const level = peers.filter(({ loss }) => loss === own.loss).length;
  const most = Math.max(...peers.map(({ revenue }) => revenue));
  return { rank: ahead + (level + 1) / 2, isBest: ahead === 0, share: most > 0 ? own.revenue / most : 1 };
}
