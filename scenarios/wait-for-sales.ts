import { defineLearner, defineScenario } from 'datamarket';

/** The last `length` rounds of every `period` are a sale. */
const holdsSales = defineLearner({
  name: 'holds-sales',
  params: { price: 0.6, salePrice: 0.25, period: 1000, length: 100 },
  create: ({ market, params }) => ({
    post(round) {
      const isSale = (round - 1) % params.period >= params.period - params.length;
      return [{ upTo: market.size, price: isSale ? params.salePrice : params.price }];
    },
    observe() {},
  }),
});

export default defineScenario({
  description: 'Regular sales teach patient customers never to pay the full price',
  market: {
    types: [
      { name: 'student', valuation: { kind: 'table', points: [[1000, 0.3]] } },
      { name: 'bank', valuation: { kind: 'table', points: [[1000, 0.9]] } },
    ],
  },
  buyers: { kind: 'population', size: 500 },
  behaviour: { kind: 'patient', memory: 0.99 },
  learner: holdsSales,
  rounds: 20_000,
  seed: 1,
});
