import { marketOf } from '../../protocol/sellers.js';
import type { RivalSpec, Spec } from '../../protocol/spec.js';
import { firstRunOf } from '../../protocol/turns.js';
import { codedTurns, type Resolved } from '../../scenario/resolve.js';
import { Game, type GameOptions } from '../game.js';
import { PlannedMarket } from '../planned-market.js';
import { SellerSide } from '../seller-side.js';

/** Several sellers, who post at once. Each has her own learner, random stream, data, beliefs and terms. */
export class RivalryGame extends Game {
  constructor(scenario: Resolved, planned: PlannedMarket, options: GameOptions) {
    super(
      scenario,
      planned,
      options,
      (scenario.spec.rivals ?? []).map((_, k) => rivalSide(scenario, k, options)),
    );
  }
}

/** A branch may change a rival's luck, but she sells from the first round to the last. */
function rivalSide(scenario: Resolved, position: number, { start, tracer }: GameOptions): SellerSide {
  const { spec } = scenario;
  const rival = spec.rivals?.[position] as RivalSpec;
  const own = specOf(rival, spec);
  const learner = { after: 0, rounds: own.rounds, learner: rival.learner };
  const turns = codedTurns(scenario).map((turn) => ({
    ...turn,
    learner,
    code: { learner: turn.code.rivals?.[position] },
  }));
  const saved = start?.checkpoint?.rivals?.[position];
  const checkpoint = saved &&
    start?.checkpoint && { ...saved, kind: 'checkpoint' as const, round: start.checkpoint.round };
  return new SellerSide(turns, new PlannedMarket(own), {
    seat: position + 1,
    start: start && { round: start.round, checkpoint },
    note: tracer?.notesOf(position + 1),
  });
}

/** The run as a rival is told of it. Her name is in its seed, so that drawn beliefs are her own. */
function specOf(rival: RivalSpec, spec: Spec): Spec {
  const { seed, rounds } = firstRunOf(spec);
  const { name, learner, beliefs, margin, tiers } = rival;
  const market = marketOf(rival, spec.market);
  return {
    ...spec,
    market,
    learner,
    beliefs,
    margin,
    tiers,
    rounds,
    seed: `${seed} ${name}`,
    history: undefined,
  };
}
