import { RunError } from '../support/errors.js';
import { sameSteps, type Step } from '../market/steps.js';
import type { Round } from '../protocol/messages.js';
import type { Simulation } from './simulation.js';

const NEVER = { aborted: false };

const spelled = (steps: readonly Step[]) =>
  steps.map(({ upTo, price }) => `${price} up to ${upTo}`).join(', ');

/** Sends each logged buyer to a simulation's seller. With `cure`, a curve that differs from the log's is an error. */
export function follower(simulation: Simulation, cure?: string): (logged: Round) => void {
  let logged: Round;
  const arrivals = () => logged.type;
  let steps: readonly Step[] = [];
  if (cure) simulation.rounds.listen(({ offer }) => (steps = offer.steps));
  return (round) => {
    logged = round;
    simulation.exchange.play(arrivals, 1, NEVER);
    if (!cure || sameSteps(steps, round.offer.steps)) return;
    const difference = `the learner posts ${spelled(steps)}, but the log has ${spelled(round.offer.steps)}. ${cure}`;
    throw new RunError(round.round, new Error(difference));
  };
}
