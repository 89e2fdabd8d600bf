// Times one way of playing rounds, in a process of its own so that no other way has shaped the compiled code.
// Usage: node rounds.js bare|direct|table|xstate|replay SCENARIO LEARNER ROUNDS LOG [SET]
// SET is JSON: keys of the scenario to change, for the three engines.
import { replay, run } from '../dist/src/index.js';
import { randomStream } from '../dist/src/support/random.js';
import { resolveScenario } from '../dist/src/scenario/resolve.js';
import { learners } from '../dist/agents/learners/registry.js';
import { BuyerSide } from '../dist/src/games/buyer-side.js';
import { CandidateLists } from '../dist/src/games/candidate-lists.js';
import { PlannedMarket } from '../dist/src/games/planned-market.js';
import { learnerContext } from '../dist/src/games/learner-context.js';

const [mode, source, learner, count, log, changes = '{}'] = process.argv.slice(2);
const rounds = Number(count);
const set = JSON.parse(changes);
let began;
/** Up to the last report of progress. It leaves out the search for the best reply, which follows a run with rivals. */
let whilePlaying;

/** The same learner and the same buyers, with no streams, machine, checks or log. */
async function bareLoop() {
  const scenario = await resolveScenario(source, { learner, rounds, seed: 1 });
  const context = learnerContext(
    new CandidateLists(new PlannedMarket(scenario.spec).prices),
    scenario.spec,
    randomStream(1, 'learner').next,
  );
  const seller = learners.get(learner).create(context, {});
  const arrivals = new BuyerSide(scenario).startArrivals();
  const names = context.market.types.map(({ name }) => name);
  let revenue = 0;
  began = performance.now();
  for (let round = 1; round <= rounds; round++) {
    const offer = seller.post(round);
    const typeIndex = arrivals();
    const step = offer.choiceOf(typeIndex);
    if (step) revenue += step.price;
    seller.observe(
      step
        ? { kind: 'sale', round, type: names[typeIndex], typeIndex, amount: step.upTo, payment: step.price }
        : { kind: 'no-sale', round },
    );
  }
  return { revenue };
}

// Planning comes before the first round, and is measured elsewhere.
const onProgress = ({ task, done }) => {
  if (task !== 'rounds') return;
  began ??= performance.now();
  whilePlaying = (1000 * done) / (performance.now() - began);
};
const { revenue } = await (mode === 'bare'
  ? bareLoop()
  : mode === 'replay'
    ? replay(log, { onProgress }).summary
    : run(source, { learner, rounds, seed: 1, set, engine: mode, log, force: true, onProgress }).summary);
console.log(
  JSON.stringify({ perSecond: (1000 * rounds) / (performance.now() - began), whilePlaying, revenue }),
);
