import type { Game } from '../games/game.js';
import { withForesight } from '../games/foresight.js';
import type { Start } from '../games/seller-side.js';
import { planMarket, startGame } from '../games/start.js';
import type { Checkpoint } from '../log/format.js';
import type { Round } from '../protocol/messages.js';
import { asJson } from '../protocol/spec.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Scenario, Source, TypeInput } from '../scenario/types.js';
import { messageOf } from '../support/errors.js';

const ROUNDS = 300;
/** It is saved after these shares of the rounds. */
const SAVED_AFTER = [0.004, 0.23, 0.67];

const NOT_REPEATABLE =
  'The same seed must give the same run. Draw only from the random() that create is given, and keep all state inside create.';
const NOT_RESTORED =
  'After restore(), it must go on as if it had never stopped. Make save() return all its state.';
const NOT_SAVED =
  'save() must return plain JSON, without undefined, NaN, Infinity or typed arrays, and restore() must exist.';

const powerLaw = (name: string, alpha: number, beta: number, gamma: number): TypeInput => ({
  name,
  valuation: { kind: 'power-law', alpha, beta, gamma },
});
const TYPES = [
  powerLaw('hobbyist', 0.3, 0.3, 0.7),
  powerLaw('startup', 0.6, 0.8, 0.4),
  powerLaw('lab', 1, 1.5, 0.3),
];

const SCENARIOS: readonly Scenario[] = [
  { name: 'steady buyers', market: { size: 100, types: TYPES } },
  {
    name: 'buyers who change',
    market: { size: 100, types: TYPES },
    buyers: { kind: 'drift', from: { lab: 1 }, to: { hobbyist: 1 } },
  },
  { name: 'one type and one data point', market: { size: 1, types: [powerLaw('only', 0.5, 0, 1)] } },
].map((scenario) => ({ ...scenario, rounds: ROUNDS, seed: 1, effort: 0.02 }) as Scenario);

export interface CheckLearnerOptions {
  /** In place of three small built-in markets. Keep their runs short. */
  readonly sources?: readonly Source[];
}

/**
 * Rejects unless the learner keeps the contract, repeats its run for a seed and, if it saves itself, goes on
 * the same after `restore`. It takes whatever `--learner` does, and a definition.
 */
export async function checkLearner(
  learner: NonNullable<Overrides['learner']>,
  { sources = SCENARIOS }: CheckLearnerOptions = {},
): Promise<void> {
  for (const source of sources) {
    const scenario = await withForesight(await resolveScenario(source, { learner }));
    const { spec } = scenario;
    const planned = planMarket(spec);
    try {
      checkRuns((start) => startGame(scenario, planned, { engine: 'table', start }), spec.rounds);
    } catch (cause) {
      throw new Error(`checkLearner, with ${spec.name}: ${messageOf(cause)}`, { cause });
    }
  }
}

function checkRuns(newGame: (start?: Start) => Game, rounds: number): void {
  const first = newGame();
  const played: Round[] = [];
  const checkpoints: Checkpoint[] = [];
  first.books.listen((round) => played.push(round));
  for (const share of SAVED_AFTER) {
    first.play(Math.floor(share * rounds) - played.length);
    const checkpoint = first.checkpoint();
    if (checkpoint) checkpoints.push(asJson(checkpoint));
    else if (first.isSaveFaulty) throw new Error(`after round ${played.length}: ${NOT_SAVED}`);
  }
  first.play(rounds - played.length);
  first.close();

  function retrace(game: Game, cure: string): void {
    try {
      for (const round of played) game.retrace(round, cure);
    } finally {
      game.close();
    }
  }
  retrace(newGame(), NOT_REPEATABLE);
  for (const checkpoint of checkpoints)
    retrace(newGame({ round: checkpoint.round + 1, checkpoint }), NOT_RESTORED);
}
