// One line for each behaviour.
export { noisy } from './noisy.js';
export { patient } from './patient.js';
export { rational } from './rational.js';
export { varied } from './varied.js';
