import { contestsOf, contestTitle } from '../../sweep/ranking.js';
import type { GroupData, SweepData } from '../data.js';
import type { Chart } from './chart.js';
import { parameterCharts } from './parameters.js';
import { bandChart, horizonChart, rankingChart } from './sweep.js';

export interface Contest {
  readonly title: string;
  /** Its source and setting, which it shares with the contests at other horizons. */
  readonly place: string;
  readonly peers: readonly GroupData[];
}

const placeOf = ({ source, shared }: GroupData) => JSON.stringify([source, shared]);

/** The longest horizon first. */
export function contestsIn({ groups }: SweepData): Contest[] {
  return contestsOf(groups, (group) => group)
    .map((peers) => ({ title: contestTitle(peers[0]), place: placeOf(peers[0]), peers }))
    .sort((a, b) => b.peers[0].rounds - a.peers[0].rounds);
}

/** The ranking comes first. */
export function chartsOfContest({ groups }: SweepData, { place, peers }: Contest): Chart[] {
  const horizons = horizonChart(groups.filter((group) => placeOf(group) === place));
  return [rankingChart(peers), bandChart(peers), horizons, ...parameterCharts(groups, peers)];
}
