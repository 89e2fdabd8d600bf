import { shownBy } from '../player.js';
import { DRIFTING, NOISY, STEADY } from '../scenarios.js';

/** Posts random candidates, and closes after these rounds. */
async function sell(player, scenario, rounds) {
  const options = { engine: player.engine, log: player.newLog() };
  const { context, step, close } = await player.api.environment(scenario, options);
  const { candidates, random } = context;
  const feedback = [];
  for (let round = 1; round <= rounds; round++) {
    const curve = candidates[Math.floor(random() * candidates.length)];
    // A copy, so that what is hashed is what the caller heard in that round.
    feedback.push({ ...step(curve) });
  }
  return { feedback, ...shownBy(close()) };
}

export const environments = {
  'environment, to the end': (player) => sell(player, DRIFTING, DRIFTING.rounds),
  'environment, closed early': (player) => sell(player, { ...STEADY, behaviour: NOISY }, STEADY.rounds / 2),
};
