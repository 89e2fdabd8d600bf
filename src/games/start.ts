import type { Resolved } from '../scenario/resolve.js';
import type { Game, GameOptions } from './game.js';
import type { PlannedMarket } from './planned-market.js';
import { SoloGame } from './solo/game.js';

/** Picks the game for a scenario, once, so that no game's loop has a branch for another's sake. */
export function startGame(scenario: Resolved, planned: PlannedMarket, options: GameOptions): Game {
  return new SoloGame(scenario, planned, options);
}
