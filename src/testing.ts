// The entry `datamarket/testing`, for an author's own tests.

export { checkLearner } from './commands/check-learner.js';
