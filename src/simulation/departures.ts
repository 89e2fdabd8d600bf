import { quote } from '../support/text.js';

/** How a run's buyers depart from the paper's model. Both keys are absent if they do not. */
export interface Departures {
  /** The name of their behaviour. The benchmark is still what the best curve earns from rational buyers. */
  readonly behaviour?: string;
  /** Who came may have depended on the prices, so the benchmark's curve might have met other buyers. */
  readonly reactive?: true;
}

/** What a reader of the regret must know, a sentence for each departure. */
export function describeDepartures({ behaviour, reactive }: Departures): string[] {
  const sentences = [];
  if (behaviour !== undefined) {
    sentences.push(
      `The buyers' behaviour is ${quote(behaviour)}. Regret is against the best curve for rational buyers.`,
    );
  }
  if (reactive) {
    sentences.push(
      "The arrivals react to prices, which is outside the paper's model. Regret is against the best curve for those who came, and that curve might have drawn others.",
    );
  }
  return sentences;
}
