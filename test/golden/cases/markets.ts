import { STEADY, table } from '../scenarios.js';

/** Full effort would take seconds on these markets. */
const QUICKLY = { effort: 0.01, rounds: STEADY.rounds };

const WITH_FUNCTION = {
  size: 50,
  types: [{ name: 'saturating', valuation: (n) => n / (n + 10) }, table('modest', [5, 0.3], [50, 0.4])],
};

export const markets = {
  'market of measured curves': (player) => player.run('digits', QUICKLY),
  'market of power laws': (player) => player.run('three-tiers', QUICKLY),
  'market with a function': (player) => player.run({ ...STEADY, market: WITH_FUNCTION, buyers: undefined }),
};
