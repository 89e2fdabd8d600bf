// One line for each learner.
export { adaptive } from './any-buyers/adaptive.js';
export { exp3 } from './baselines/exp3.js';
export { explore } from './unknown-values/explore.js';
export { fixed } from './baselines/fixed.js';
export { flat } from './baselines/flat.js';
export { ftpl } from './any-buyers/ftpl.js';
export { greedy } from './steady-buyers/greedy.js';
export { hedge } from './any-buyers/hedge.js';
export { thompson } from './steady-buyers/thompson.js';
export { tracking } from './any-buyers/tracking.js';
export { ucb } from './steady-buyers/ucb.js';
export { ucb1 } from './baselines/ucb1.js';

export { fullInformation } from './reference/full-information.js';
export { oracle } from './reference/oracle.js';
