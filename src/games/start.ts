import { spreadsOf, type Spec } from '../protocol/spec.js';
import type { Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import type { Game, GameOptions } from './game.js';
import { PlannedMarket, type Prepared } from './planned-market.js';
import { RivalryGame } from './rivalry/game.js';
import { ContestedMarket } from './rivalry/market.js';
import { SoloGame } from './solo/game.js';
import { VariedMarket } from './varied/market.js';

// A game is picked once, so that no game's loop has a branch for another's sake.

/** The side of a game that needs no agents, and so serves a replay too: its plans, its ledger and its benchmark. */
export function planMarket(
  spec: Spec,
  prepared?: Prepared,
  onProgress?: Reporting['onProgress'],
): PlannedMarket {
  if (spec.rivals) return new ContestedMarket(spec, prepared, onProgress);
  return new (spreadsOf(spec) ? VariedMarket : PlannedMarket)(spec, prepared, onProgress);
}

export function startGame(scenario: Resolved, planned: PlannedMarket, options: GameOptions): Game {
  return new (scenario.spec.rivals ? RivalryGame : SoloGame)(scenario, planned, options);
}
