import type { Fitted } from '../market/fitted.js';
import { showTotal, type Money } from '../market/money.js';
import type { PricesReport } from '../market/prices.js';
import { grouped, quote } from '../support/text.js';

/** How a run departs from the paper's model. The keys are absent if it does not. */
export interface Departures extends Fitted {
  /** The name of their behaviour. The benchmark is still what the best curve earns from rational buyers. */
  readonly behaviour?: string;
  /** By type, if budgets vary and the seller is alone. The benchmark is then for these buyers after all. */
  readonly spreads?: readonly number[];
  /** Who came may have depended on the prices, so the benchmark's curve might have met other buyers. */
  readonly reactive?: true;
  /** The seller was told no valuations, or others than the true ones. The benchmark knows the truth. */
  readonly beliefs?: 'none' | 'mistaken';
  /** The rivals' names. The benchmark is the best fixed reply to what they posted, which they might have answered. */
  readonly rivals?: readonly string[];
  /** What a branch changed on the way. */
  readonly changes?: readonly Change[];
}

export interface Change {
  /** The last round before it. */
  readonly after: number;
  readonly what: 'seed' | 'learner' | 'buyers';
  readonly from: string;
  readonly to: string;
}

/** What a reader of the regret must know, a sentence for each departure. */
export function describeDepartures({
  behaviour,
  spreads,
  fittedFrom,
  reactive,
  beliefs,
  rivals,
  changes = [],
}: Departures): string[] {
  const sentences = changes.map(describeChange);
  if (fittedFrom !== undefined)
    sentences.push(`Values past ${grouped(fittedFrom)} points were fitted, not measured.`);
  if (spreads) {
    sentences.push(
      'Budgets vary within each type. Regret is against the best list that a search found for such buyers.',
    );
  } else if (behaviour !== undefined) {
    sentences.push(`The buyers' behaviour is ${quote(behaviour)}, but the benchmark is for rational buyers.`);
  }
  if (reactive) {
    sentences.push(
      "The arrivals react to prices, which is outside the paper's model. Regret is against the best curve for those who came, and that curve might have drawn others.",
    );
  }
  if (rivals) {
    sentences.push(
      "The benchmark is the best fixed reply: the one curve that earns most against the rivals' prices, as if those did not react to it.",
    );
  }
  if (beliefs) {
    const told = beliefs === 'none' ? 'is told no valuations' : 'goes by beliefs that may be wrong';
    sentences.push(`The seller ${told}. Regret is against the best curve for the true valuations.`);
  }
  return sentences;
}

function describeChange({ after, what, from, to }: Change): string {
  const opening = `After round ${grouped(after)} the ${what} changed`;
  if (from !== to) return `${opening} from ${quote(from)} to ${quote(to)}.`;
  return what === 'buyers' ? `${opening} to other ${to} ones.` : `${opening} to another ${quote(to)}.`;
}

/** A sentence, if the candidates cost a real share of the regret. */
export function describeCandidateRegret(
  run: { candidateRegret?: number; prices: PricesReport } & Departures & Money,
): string[] {
  if (run.candidateRegret === undefined) return [];
  const cost = showTotal(run.candidateRegret, run);
  return [
    `The candidates cost ${cost} of the regret: none of them was as good as the best curve. ${candidatesCure(run)}`,
  ];
}

function candidatesCure({ prices, beliefs, spreads }: { prices: PricesReport } & Departures): string {
  if (spreads) return 'They are planned for budgets that do not vary. Try --learner bayes.';
  if (beliefs) return "They follow the seller's beliefs.";
  if (prices.margin ?? prices.tiers) return 'That is what the margin or the limit on steps costs.';
  if (prices.kind !== 'frontier') return 'Try a smaller --epsilon, or --prices frontier.';
  return prices.grows
    ? 'More are added only for the mixes that the learner tries. A higher --effort starts with more.'
    : 'None are added during this run. Try a higher --effort, or --set prices.grow=true.';
}

/** Over what the purchase rule gives each type, which is what her buyers take only if they are rational. */
export function purchaseHeading({ behaviour, spreads }: Departures, ifRational: string): string {
  if (spreads) return 'A typical one buys';
  return behaviour === undefined ? ifRational : 'A rational one buys';
}
