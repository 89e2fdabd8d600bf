import { describeLearner } from '../../../src/protocol/descriptors.js';
import { Forecaster } from './guarded/forecaster.js';
import { Guard } from './guarded/guard.js';

/** The usual frontier is fine enough if every type values the data at this or more. */
const USUAL_VALUE = 0.1;

/** docs/background/guarded.md has the formulas and the proof. */
export const guarded = describeLearner({
  name: 'guarded',
  group: 'any buyers',
  description:
    'The one to pick: predicts who comes next, with a fallback that has a proven limit on its regret',
  options: {},
  uses: 'frontier',
  create({ market, rounds, random, note }, _, { fineFrontier }) {
    const values = market.types.map(({ value }) => value(market.size));
    const frontier = fineFrontier(Math.min(USUAL_VALUE, ...values.filter(Boolean)) / USUAL_VALUE);
    const forecaster = new Forecaster(frontier, values, random);
    const guard = new Guard(frontier, values, rounds);
    const thoughts = () => ({
      eta: guard.eta,
      adviceChance: guard.adviceChance,
      isAdvice: posted === forecaster.advice,
    });
    let posted = forecaster.advice;
    const save = () => ({ forecaster: forecaster.save(), guard: guard.save() });
    return {
      post(round) {
        if (forecaster.advise(round)) guard.takeNewest();
        guard.follow(forecaster.advice);
        posted = guard.draw(random());
        note(thoughts);
        return posted;
      },
      observe(feedback) {
        const type = feedback.kind === 'sale' ? feedback.typeIndex : undefined;
        guard.hear(type);
        forecaster.hear(posted, type);
      },
      save,
      restore(state: ReturnType<typeof save>) {
        forecaster.restore(state.forecaster);
        guard.restore(state.guard, forecaster.advice);
      },
    };
  },
});
