/** What differs between the revisions. Logs rest on each, so a released one never changes. */
export interface Revision {
  /** Whether it finds the scale of payments, and so has a price to fall back on. If not, the scale is 1. */
  readonly findsScale: boolean;
  /** The survey finds each gain to within this many times T^(-1/3) of the scale. */
  readonly surveyWidth: number;
  /** The survey begins no new amount after this share of the rounds. */
  readonly surveyShare: number;
  /** Halving a range costs about scale / weight, and gains about weight * width * T. This is where it stops. */
  readonly leastReturn: number;
  /** While it sells, it chooses a list this often. */
  readonly roundsPerChoice: number;
  /** In units of log T: how much evidence it needs to leave a list whose payments fall short. */
  readonly patience: number;
}

export const REVISIONS: Readonly<Record<1 | 2, Revision>> = {
  1: {
    findsScale: false,
    surveyWidth: 0.7,
    surveyShare: 1,
    leastReturn: 4,
    roundsPerChoice: 32,
    patience: 1,
  },
  2: {
    findsScale: true,
    surveyWidth: 1,
    surveyShare: 0.02,
    leastReturn: 6,
    roundsPerChoice: 8,
    patience: 0.2,
  },
};
