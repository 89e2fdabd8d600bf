import { Subject } from 'rxjs';
import { learners } from '../../../agents/learners/registry.js';
import { CandidateLists } from '../../../src/games/candidate-lists.js';
import { boundsPlanner, learnerContext } from '../../../src/games/learner-context.js';
import { PlannedMarket } from '../../../src/games/planned-market.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { randomStream } from '../../../src/support/random.js';
import { CODE, NAMES, PLUG_INS, sequence } from './parts.js';

// A run from its story, in one loop. It shares the learners, the planner and the streams' names with the product,
// and has no logs, files, modules, turns, engines or checkpoints.
//
// A story is { terms, behaviour, first, rounds, seeds, learners, buyers }. The last three are lists of what began
// `after` which round. Whatever comes from a file carries the `editions` that the files had then.

const TIE = 1e-12;

export const holding = (entries, round) => entries.findLast(({ after }) => after < round);

/** Gives an agent its streams. `inRound` is called before each of its rounds, and follows the story's seeds. */
function luck(story, after) {
  const streams = new Map();
  let since = after;
  return {
    inRound(round) {
      if (round - 1 === since || holding(story.seeds, round).after !== round - 1) return;
      since = round - 1;
      streams.clear();
    },
    random: (name) => () => {
      const { seed } = holding(story.seeds, since + 1);
      if (!streams.has(name))
        streams.set(name, randomStream(seed, since > 0 ? `${name}@${since + 1}` : name));
      return streams.get(name).next();
    },
  };
}

function asking(operator) {
  const messages = new Subject();
  let answer;
  messages.pipe(operator).subscribe((given) => (answer = given));
  return (message) => (messages.next(message), answer);
}

function drawn(weights, point) {
  const total = weights.reduce((a, b) => a + b);
  let below = 0;
  return weights.findIndex((weight) => point < (below += weight / total));
}

/** A function from the round before to the next type's position. */
function startBuyers({ kind, editions, ...given }, random) {
  let count = 0;
  const inOrder = (names) => () => NAMES.indexOf(names[count++ % names.length]);
  if (kind === 'stochastic') return () => drawn(given.weights, random());
  if (kind === 'cycle') return inOrder(given.pattern);
  if (kind === 'files') {
    const parts = given.files.map((file) => sequence(file, editions[file]));
    return inOrder([...parts.slice(0, -1).flatMap((names) => names.slice(0, given.each)), ...parts.at(-1)]);
  }
  const code = CODE[kind].made(editions.scenario);
  const context = { types: NAMES, random };
  if (kind === 'generator') {
    const names = code(context);
    return () => NAMES.indexOf(names.next().value);
  }
  const ask = asking(code.create(context));
  return (last) => NAMES.indexOf(ask({ last }));
}

function arrivalsOf(story) {
  let streams;
  let next;
  return (round, last?) => {
    const entry = holding(story.buyers, round);
    if (entry.after === round - 1) {
      streams = luck(story, entry.after);
      next = startBuyers(entry, streams.random('buyers'));
    }
    streams.inRound(round);
    return next(last);
  };
}

/** What an oracle is told of the rounds after `after`. */
export function foresight(story, after) {
  const last = story.buyers.at(-1);
  if (last.kind === 'stochastic' && last.after <= after) {
    return last.weights.map((weight) => weight / last.weights.reduce((a, b) => a + b));
  }
  const counts = NAMES.map(() => 0);
  const arrivals = arrivalsOf(story);
  for (let round = 1; round <= story.rounds; round++) {
    const type = arrivals(round);
    if (round > after) counts[type]++;
  }
  return counts;
}

function startLearner(story, entry, planned, random) {
  const { kind, options = {}, editions, rounds, told } = entry;
  const spec = { ...planned.spec, rounds, learner: { kind } };
  const context = learnerContext(new CandidateLists(planned.prices), spec, random);
  if (kind === 'own') return CODE.own.made(editions.scenario).create(context);
  if (kind in PLUG_INS) return PLUG_INS[kind].made(editions).create(context);
  if (kind === 'fixed')
    return { post: () => [{ upTo: 10, price: options.price / (spec.scale ?? 1) }], observe() {} };
  const descriptor = learners.get(kind);
  if (descriptor.create) return descriptor.create(context, options, boundsPlanner(spec));
  const isStochastic = holding(story.buyers, entry.after + 1).kind === 'stochastic';
  return descriptor.createInformed(context, { isStochastic, bestCurve: () => context.plan(told) });
}

function choose(steps, value) {
  const best = Math.max(0, ...steps.map(({ upTo, price }) => value(upTo) - price));
  return steps.findLast(({ upTo, price }) => value(upTo) - price >= best - TIE);
}

function behaviourOf(story) {
  const { kind, editions } = story.behaviour;
  const streams = luck(story, 0);
  const random = streams.random('behaviour');
  const ask = kind === 'hesitant' && asking(CODE.hesitant.made(editions.scenario).create({ random }));
  return (round, steps, value) => {
    streams.inRound(round);
    if (ask) return ask({ choice: choose(steps, value) });
    const factor = kind === 'noisy' ? 1 + 0.2 * (2 * random() - 1) : 1;
    return choose(steps, (amount) => factor * value(amount));
  };
}

/** Each round's buyer and what she bought. */
export async function roundsOf(story) {
  const planned = new PlannedMarket((await resolveScenario({ ...story.terms, ...story.first })).spec);
  const arrivals = arrivalsOf(story);
  const behaviour = behaviourOf(story);
  const played = [];
  let streams;
  let learner;
  for (let round = 1; round <= story.rounds; round++) {
    const entry = holding(story.learners, round);
    if (entry.after === round - 1) {
      streams = luck(story, entry.after);
      learner = startLearner(story, entry, planned, streams.random('learner'));
    }
    streams.inRound(round);
    const own = round - entry.after;
    const posted = learner.post(own);
    const typeIndex = arrivals(round, played.at(-1));
    const step = behaviour(round, posted.steps ?? posted, planned.market.types[typeIndex].value);
    const bought = { type: NAMES[typeIndex], amount: step?.upTo ?? 0, payment: step?.price ?? 0 };
    learner.observe(
      step ? { kind: 'sale', round: own, typeIndex, ...bought } : { kind: 'no-sale', round: own },
    );
    learner.reveal?.(typeIndex);
    played.push(bought);
  }
  return played;
}
