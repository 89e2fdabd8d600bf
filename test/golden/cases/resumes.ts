import { counting, hasty, PARAMS, returning } from '../plug-ins.js';
import { DRIFTING, EXPLORING, GROWING, SHORT_SEASONS, SILENT_SWAP, STEADY } from '../scenarios.js';

const MIDDLE = 203;
/** Rounds of `EXPLORING`. The second falls between two choices of a list, while it still changes its mind. */
const WHILE_ASKING = 50;
const WHILE_SETTLING = 1001;

/** The log that is shown has the stop's checkpoint, and so all that the learner saves. */
const resuming = (scenario, at) => async (player) => player.resume(await player.stopped(scenario, at));

export const resumes = {
  'stop, without resuming': (player) => player.stopped(DRIFTING, MIDDLE),
  'resume ucb': resuming({ ...STEADY, learner: 'ucb' }, MIDDLE),
  'resume hedge': resuming({ ...DRIFTING, learner: 'hedge' }, MIDDLE),
  'resume hedge, growing frontier': resuming({ ...GROWING, learner: 'hedge' }, 1000),
  'resume oracle': resuming({ ...DRIFTING, learner: 'oracle' }, MIDDLE),
  'resume adaptive, audits': resuming(SILENT_SWAP, 3001),
  'resume adaptive, safeguard': resuming(SHORT_SEASONS, 5001),
  'resume explore, while asking': resuming(EXPLORING, WHILE_ASKING),
  'resume explore, while settling': resuming(EXPLORING, WHILE_SETTLING),
  'resume reactive buyers and plug-ins': async (player) => {
    const scenario = {
      ...STEADY,
      params: PARAMS,
      buyers: returning(player.api),
      behaviour: hasty(player.api),
      learner: counting(player.api),
    };
    return player.resume(await player.stopped(scenario, MIDDLE), { scenario });
  },
};
