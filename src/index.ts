// The public API. Whatever is here is kept working for good, so add to it with care.

export { defineArrivals, defineBehaviour } from './protocol/buyers.js';
export { defineLearner } from './protocol/learner.js';
export { defineScenario } from './scenario/types.js';
export { InputError, RunError } from './support/errors.js';

export { branch } from './commands/branch.js';
export { check } from './commands/check.js';
export { environment } from './commands/environment.js';
export { init } from './scenario/init.js';
export { list } from './scenario/list.js';
export { plan } from './commands/plan.js';
export { replay } from './commands/replay.js';
export { resume } from './commands/resume.js';
export { run } from './commands/run.js';
export { stress } from './stress/stress.js';
export { sweep } from './sweep/sweep.js';
export { worker } from './sweep/worker.js';
export { drawPlan } from './report/draw-plan.js';
export { report } from './report/report.js';
export { watch } from './report/watch.js';

export type { Market } from './market/market.js';
export type { Candidate } from './market/offer.js';
export type { Step } from './market/steps.js';
export type { Adversary, Tick, Visit } from './protocol/buyers.js';
export type { Learner, LearnerContext } from './protocol/learner.js';
export type { Feedback } from './protocol/messages.js';
export type { Environment } from './commands/environment.js';
export type { Plan } from './commands/plan.js';
export type { RunOptions } from './commands/run.js';
export type { Run } from './lifecycle/handle.js';
export type { Scenario } from './scenario/types.js';
export type { MarketEvent } from './simulation/events.js';
export type { Summary } from './simulation/summary.js';
export type { SweepResult } from './sweep/sweep.js';
