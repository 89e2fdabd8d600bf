import { counting } from '../plug-ins.js';
import { DRIFTING, NOISY, STEADY } from '../scenarios.js';

const WINDOW = { from: 195, to: 205 };
const BRANCH = { at: 200, seed: 2, learner: 'adaptive' };

async function replayTo(player, scenario, learner) {
  return player.replay(await player.run(scenario), { learner, log: player.newLog() });
}

async function traceOf(player, logged, options = {}) {
  const trace = [];
  await player.replay(logged, {
    ...WINDOW,
    ...options,
    trace: { write: (line) => trace.push(JSON.parse(line)) },
  });
  return { trace };
}

/** Figures become numbers, to be rounded. A curve's cell gives its amounts and prices. */
function cellsOf(row) {
  const cells = row.trimEnd().split(/[,= ]/);
  return cells.map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell)));
}

export const replays = {
  'replay, verified': async (player) => player.replay(await player.run(DRIFTING), { verify: true }),
  'replay, a window': async (player) => player.replay(await player.run(DRIFTING), WINDOW),
  'replay, a verified branch': async (player) =>
    player.replay(await player.branch(await player.run(DRIFTING), BRANCH), { verify: true }),
  'replay, as CSV': async (player) => {
    const rows = [];
    await player.replay(await player.run(DRIFTING), { csv: { write: (row) => rows.push(cellsOf(row)) } });
    return { rows };
  },

  'another seller, adaptive': (player) => replayTo(player, STEADY, 'adaptive'),
  'another seller, oracle': (player) => replayTo(player, DRIFTING, 'oracle'),
  'another seller, full-information': (player) => replayTo(player, DRIFTING, 'full-information'),
  'another seller, noisy buyers': (player) => replayTo(player, { ...STEADY, behaviour: NOISY }, 'thompson'),
  'another seller, a plug-in without a log': async (player) =>
    player.replay(await player.run(DRIFTING), { learner: counting(player.api) }),
  'another seller, for a branch': async (player) => {
    const branched = await player.branch(await player.run(DRIFTING), { ...BRANCH, weights: [1, 1, 8] });
    return player.replay(branched, { learner: 'thompson', log: player.newLog() });
  },

  'trace, adaptive': async (player) =>
    traceOf(player, await player.run({ ...DRIFTING, learner: 'adaptive' })),
  'trace, across a branch': async (player) =>
    traceOf(player, await player.branch(await player.run(DRIFTING), BRANCH)),
  'trace, another seller': async (player) =>
    traceOf(player, await player.run(STEADY), { learner: counting(player.api) }),

  'a log as the source': async (player) => {
    const { summary } = await player.run(DRIFTING);
    return player.run(summary.log, { margin: 0.05, rounds: DRIFTING.rounds });
  },
};
