import { run } from '../../src/index.js';
import { market, quiet } from './index.js';

export const steps = [
  { upTo: 3, price: 0.3 },
  { upTo: 10, price: 0.6 },
];
export const scenario = { name: 'shop', market, rounds: 500, seed: 987654 };
export const fixed = () => run(scenario, { ...quiet, learner: { kind: 'fixed', steps } });

export const repliesIn = (stdout) =>
  stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
