import { counting, hasty, PARAMS, returning } from '../plug-ins.js';
import { DRIFTING, EXPLORING, GROWING, SHORT_SEASONS, SILENT_SWAP, STEADY } from '../scenarios.js';

const MIDDLE = 203;
const AFTER_GROWTH = 9001;
const WHILE_AUDITING = 3001;
const WHILE_GUARDED = 10_001;
const WHILE_ASKING = 50;
/** Between two choices of a list, and while `explore` still moves to wider margins. */
const WHILE_SETTLING = 1001;

/** The log that is shown has the stop's checkpoint, and so all that the learner saves. */
const resuming = (scenario, at) => async (player) => player.resume(await player.stopped(scenario, at));

export const resumes = {
  'stop, without resuming': (player) => player.stopped(DRIFTING, MIDDLE),
  'resume ucb': resuming({ ...STEADY, learner: 'ucb' }, MIDDLE),
  'resume hedge': resuming({ ...DRIFTING, learner: 'hedge' }, MIDDLE),
  'resume hedge, growing frontier': resuming({ ...GROWING, learner: 'hedge' }, AFTER_GROWTH),
  'resume oracle': resuming({ ...DRIFTING, learner: 'oracle' }, MIDDLE),
  'resume adaptive, audits': resuming(SILENT_SWAP, WHILE_AUDITING),
  'resume adaptive, safeguard': resuming(SHORT_SEASONS, WHILE_GUARDED),
  'resume explore, while asking': resuming(EXPLORING, WHILE_ASKING),
  'resume explore, while settling': resuming(EXPLORING, WHILE_SETTLING),
  'resume explore, revision 2': resuming({ ...EXPLORING, learner: 'explore' }, WHILE_SETTLING),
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
