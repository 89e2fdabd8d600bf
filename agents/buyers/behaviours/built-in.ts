// One line for each behaviour.
export { noisy } from './noisy.js';
export { rational } from './rational.js';
