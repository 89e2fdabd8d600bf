// The public API. Whatever is here is kept working for good, so add to it with care.

import { branch as branchUnchecked } from './commands/branch.js';
import { check as checkUnchecked } from './commands/check.js';
import { environment as environmentUnchecked } from './commands/environment.js';
import { plan as planUnchecked } from './commands/plan.js';
import { replay as replayUnchecked } from './commands/replay.js';
import { resume as resumeUnchecked } from './commands/resume.js';
import { run as runUnchecked } from './commands/run.js';
import { stress as stressUnchecked } from './stress/stress.js';
import { sweep as sweepUnchecked } from './sweep/sweep.js';
import { worker as workerUnchecked } from './sweep/worker.js';
import { advise as adviseUnchecked } from './report/advise.js';
import { drawPlan as drawPlanUnchecked } from './report/draw-plan.js';
import { report as reportUnchecked } from './report/report.js';
import { watch as watchUnchecked } from './report/watch.js';
import { checkingOptions } from './option-names.js';

export { defineArrivals, defineBehaviour } from './protocol/buyers.js';
export { defineLearner } from './protocol/learner.js';
export { defineScenario } from './scenario/types.js';
export { InputError, RunError } from './support/errors.js';

export { init } from './scenario/init.js';
export { list } from './scenario/list.js';
export const advise = checkingOptions('advise', adviseUnchecked);
export const branch = checkingOptions('branch', branchUnchecked);
export const check = checkingOptions('check', checkUnchecked);
export const environment = checkingOptions('environment', environmentUnchecked);
export const plan = checkingOptions('plan', planUnchecked);
export const replay = checkingOptions('replay', replayUnchecked);
export const resume = checkingOptions('resume', resumeUnchecked);
export const run = checkingOptions('run', runUnchecked);
export const stress = checkingOptions('stress', stressUnchecked);
export const sweep = checkingOptions('sweep', sweepUnchecked);
export const worker = checkingOptions('worker', workerUnchecked);
export const drawPlan = checkingOptions('drawPlan', drawPlanUnchecked);
export const report = checkingOptions('report', reportUnchecked);
export const watch = checkingOptions('watch', watchUnchecked);

export type { Market } from './market/market.js';
export type { Candidate } from './market/offer.js';
export type { Step } from './market/steps.js';
export type { Adversary, Tick, Visit } from './protocol/buyers.js';
export type { Learner, LearnerContext } from './protocol/learner.js';
export type { Feedback } from './protocol/messages.js';
export type { Advice } from './commands/advise/types.js';
export type { Environment } from './commands/environment.js';
export type { Plan } from './commands/plan.js';
export type { RunOptions } from './commands/run.js';
export type { Run } from './lifecycle/handle.js';
export type { Scenario } from './scenario/types.js';
export type { MarketEvent } from './simulation/events.js';
export type { Summary } from './simulation/summary.js';
export type { SweepResult } from './sweep/sweep.js';
