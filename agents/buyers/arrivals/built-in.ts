// One line for each kind of arrivals.
export { cycle } from './cycle.js';
export { drift } from './drift.js';
export { log } from './log.js';
export { phases } from './phases.js';
export { population } from './population.js';
export { seasons } from './seasons.js';
export { sequence } from './sequence.js';
export { stochastic } from './stochastic.js';
