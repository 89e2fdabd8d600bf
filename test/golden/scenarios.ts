export const table = (name, ...points) => ({ name, valuation: { kind: 'table', points } });

const powerLaw = (name, alpha, beta, gamma) => ({
  name,
  valuation: { kind: 'power-law', alpha, beta, gamma },
});

/** One data point, which each type values as given. */
export const singlePoint = (...values) => ({
  types: values.map((value, position) => table(`t${position}`, [1, value])),
});

export const stochastic = (...weights) => ({ kind: 'stochastic', weights });

/** Planned in no time. Its best curves have several steps, and some turn buyers away. */
export const SMALL_MARKET = {
  types: [
    table('low', [2, 0.2], [10, 0.25]),
    table('mid', [3, 0.4], [10, 0.55]),
    table('high', [2, 0.5], [10, 0.95]),
  ],
};

export const POWER_LAWS = {
  size: 2000,
  types: [
    powerLaw('hobbyist', 0.45, 0.5, 0.5),
    powerLaw('startup', 0.7, 1.5, 0.35),
    powerLaw('lab', 0.95, 3, 0.25),
  ],
};

export const NOISY = { kind: 'noisy', spread: 0.1 };

/** The best curve for this mix turns `low` away. */
export const STEADY = { market: SMALL_MARKET, buyers: stochastic(1, 4, 3), rounds: 400, seed: 1 };

export const DRIFTING = { ...STEADY, buyers: { kind: 'drift', from: [8, 1, 1], to: [1, 2, 7] } };

/** Past the 4,096 rounds of a log's line, and long enough for a learner to prefer some curves. */
export const LONG = 10_000;

/** So little effort samples few candidates, and leaves the better ones for the frontier to find. */
export const GROWING = {
  market: POWER_LAWS,
  buyers: stochastic(1, 4, 3),
  effort: 0.03,
  rounds: LONG,
  seed: 1,
};

/** Two types walk away from the best price, and then one gives way to the other. Only an audit shows it. */
export const SILENT_SWAP = {
  market: singlePoint(1, 0.8, 0.05),
  buyers: {
    kind: 'phases',
    phases: [{ share: 0.2, buyers: stochastic(3, 0, 7) }, { buyers: stochastic(3, 7, 0) }],
  },
  learner: 'adaptive',
  rounds: 20_000,
  seed: 1,
};

/** The seasons are too short for the forecast of `adaptive`, so its safeguard acts from about round 7,000. */
export const SHORT_SEASONS = {
  market: singlePoint(1, 0.5, 0.3),
  buyers: {
    kind: 'seasons',
    seasons: [
      { rounds: 12, weights: [1, 0, 0] },
      { rounds: 24, weights: [0, 1, 1] },
    ],
  },
  learner: 'adaptive',
  rounds: 20_000,
  seed: 1,
};

/** Unlike a label, this leaves the header and the summary as they were released. */
export const FIRST_EXPLORE = { kind: 'explore', revision: 1 };

/** With noisy buyers the first lists that `explore` settles on earn less than planned, so it tries others. */
export const EXPLORING = {
  ...STEADY,
  beliefs: 'none',
  behaviour: NOISY,
  learner: FIRST_EXPLORE,
  rounds: LONG,
};
