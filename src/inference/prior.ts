import { USUAL_SPREAD, type Crowd, type Demand } from '../market/varied.js';
import { dirichlet, normal, type Random } from '../support/random.js';

// Before any sale, every mix is as likely as any other. The logarithms of a budget and of a spread are normal
// with deviation 1, around the seller's guess and the usual spread.

/** The correlations between types: a seller's guesses tend to err the same way, and her types to vary alike. */
const SHIFTS_ALIKE = 0.3;
const SPREADS_ALIKE = 0.85;

export function guessedDemand(types: number, random: Random): Demand {
  const shift = alikeDraws(SHIFTS_ALIKE, random);
  const spread = alikeDraws(SPREADS_ALIKE, random);
  return dirichlet(random, types).map((weight) => ({
    weight,
    shift: shift(),
    spread: USUAL_SPREAD * Math.exp(spread()),
  }));
}

function alikeDraws(correlation: number, random: Random): () => number {
  const shared = Math.sqrt(correlation) * normal(random);
  return () => shared + Math.sqrt(1 - correlation) * normal(random);
}

const shiftOf = ({ shift }: Crowd) => shift;
const logSpreadOf = ({ spread }: Crowd) => Math.log(spread / USUAL_SPREAD);

/** By how much the log density rises if this crowd takes the place of a type's. */
export function priorGain(demand: Demand, type: number, crowd: Crowd): number {
  function gain(figure: (crowd: Crowd) => number, correlation: number): number {
    let others = 0;
    for (let other = 0; other < demand.length; other++) if (other !== type) others += figure(demand[other]);
    const pull = correlation / (1 + (demand.length - 2) * correlation);
    const variance = 1 - (demand.length - 1) * correlation * pull;
    return (
      ((figure(demand[type]) - pull * others) ** 2 - (figure(crowd) - pull * others) ** 2) / (2 * variance)
    );
  }
  return gain(shiftOf, SHIFTS_ALIKE) + gain(logSpreadOf, SPREADS_ALIKE);
}
