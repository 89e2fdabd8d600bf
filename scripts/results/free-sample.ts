// A plug-in learner for the results page: with a free point before every curve, everyone shows her type.
import type { LearnerContext } from '../../dist/src/index.js';

export default {
  name: 'free sample',
  create({ market, candidates, evaluate }: LearnerContext) {
    const cut = Math.max(...market.types.map(({ value }) => value(1)));
    const curves = candidates.map(({ steps }) =>
      evaluate([
        { upTo: 1, price: 0 },
        ...steps
          .filter(({ upTo }) => upTo > 1)
          .map(({ upTo, price }) => ({ upTo, price: Math.max(0, price - cut) })),
      ]),
    );
    const earned = curves.map(() => 0);
    return {
      post: () => curves[earned.indexOf(Math.max(...earned))],
      observe({ typeIndex }: { typeIndex: number }) {
        curves.forEach(({ payments }, k) => (earned[k] += payments[typeIndex]));
      },
    };
  },
};
