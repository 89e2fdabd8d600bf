import type { Money } from '../market/money.js';
import { describeDepartures, type Departures } from '../simulation/departures.js';
import type { Estimate } from '../support/statistics.js';

/** Rivals at one horizon and setting, the best first. It stands alone because the report's page imports it. */
export function ranked<Rival extends { readonly meanRegret: number; readonly revenue?: Estimate }>(
  rivals: readonly Rival[],
): Rival[] {
  const loss = ({ revenue, meanRegret }: Rival) => (revenue ? -revenue.mean : meanRegret);
  return rivals.toSorted((a, b) => loss(a) - loss(b));
}

/** What a reader of the ranking must know: the currency, and how the runs depart from the paper's model. */
export function describeRanking({ behaviour, reactive, beliefs, currency }: Departures & Money): string[] {
  const departures = reactive
    ? [
        "The arrivals react to prices, which is outside the paper's model. Each learner met other buyers, so revenue ranks them, not regret.",
      ]
    : describeDepartures({ behaviour, beliefs });
  return currency === undefined ? departures : [...departures, `All figures are in ${currency}.`];
}
