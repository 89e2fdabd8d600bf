import { Subject } from 'rxjs';
import { learners } from '../../../agents/learners/registry.js';
import { CandidateLists } from '../../../src/games/candidate-lists.js';
import { learnerContext } from '../../../src/games/learner-context.js';
import { PlannedMarket } from '../../../src/games/planned-market.js';
import { plannersFor } from '../../../src/games/planners.js';
import { planMarket } from '../../../src/games/start.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { normal, randomStream } from '../../../src/support/random.js';
import { CODE, NAMES, PLUG_INS, sequence } from './parts.js';

// A run from its story, in one loop. It shares the learners, the planner and the streams' names with the product,
// and has no logs, files, modules, turns, engines or checkpoints.
//
// A story is { terms, behaviour, rivals, first, rounds, seeds, learners, buyers }. The last three are lists of what began
// `after` which round. Whatever comes from a file carries the `editions` that the files had then.

const TIE = 1e-12;

export const isSteady = ({ kind }) => kind === 'stochastic' || kind === 'population';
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

/** A function from the round before to the next buyer: a type's name, or a person. */
function startBuyers({ kind, editions, ...given }, random) {
  let count = 0;
  const inOrder = (names) => () => names[count++ % names.length];
  if (kind === 'stochastic') return () => NAMES[drawn(given.weights, random())];
  if (kind === 'population') {
    const people = NAMES.flatMap((type, k) => Array(given.weights[k]).fill(type));
    return () => {
      const at = Math.floor(random() * people.length);
      return { type: people[at], id: at + 1 };
    };
  }
  if (kind === 'cycle') return inOrder(given.pattern);
  if (kind === 'files') {
    const parts = given.files.map((file) => sequence(file, editions[file]));
    return inOrder([...parts.slice(0, -1).flatMap((names) => names.slice(0, given.each)), ...parts.at(-1)]);
  }
  const code = CODE[kind].made(editions.scenario);
  const context = { types: NAMES, random };
  if (kind === 'generator') {
    const names = code(context);
    return () => names.next().value;
  }
  const ask = asking(code.create(context));
  return (last) => ask({ last });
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
    const buyer = next(last);
    return typeof buyer === 'string' ? { type: buyer } : buyer;
  };
}

/** What an oracle is told of the rounds after `after`. */
export function foresight(story, after) {
  const last = story.buyers.at(-1);
  if (isSteady(last) && last.after <= after) {
    return last.weights.map((weight) => weight / last.weights.reduce((a, b) => a + b));
  }
  const counts = NAMES.map(() => 0);
  const arrivals = arrivalsOf(story);
  for (let round = 1; round <= story.rounds; round++) {
    const { type } = arrivals(round);
    if (round > after) counts[NAMES.indexOf(type)]++;
  }
  return counts;
}

function startLearner(story, entry, planned, random, seat) {
  const { kind, options = {}, editions, rounds, told } = entry;
  const spec = { ...planned.spec, rounds, learner: { kind } };
  const context = learnerContext(new CandidateLists(planned.prices), spec, random, { seat });
  if (kind === 'own') return CODE.own.made(editions.scenario).create(context);
  if (kind in PLUG_INS) return PLUG_INS[kind].made(editions).create(context);
  if (kind === 'fixed')
    return { post: () => [{ upTo: 10, price: options.price / (spec.scale ?? 1) }], observe() {} };
  const descriptor = learners.get(kind);
  // A scenario that names no revision gets the second.
  const revised = kind === 'explore' ? { revision: 2, ...options } : options;
  if (descriptor.create) return descriptor.create(context, revised, plannersFor(planned));
  const isStochastic = isSteady(holding(story.buyers, entry.after + 1));
  return descriptor.createInformed(context, {
    isStochastic,
    bestCurve: () => planned.oraclesCurve?.(told) ?? context.plan(told),
  });
}

/** The steps that the rule finds best, of any seller. There are several only if several post the same. */
function bestOf(steps, value) {
  const most = Math.max(0, ...steps.map(({ upTo, price }) => value(upTo) - price));
  const best = steps.filter(({ upTo, price }) => value(upTo) - price >= most - TIE);
  return best.filter(({ upTo }) => upTo === Math.max(...best.map((step) => step.upTo)));
}

const FACTORS = {
  noisy: (random) => 1 + 0.2 * (2 * random() - 1),
  varied: (random) => Math.exp(0.3 * normal(random)),
};

/** A function that gives the step that a buyer takes, with its seller's `seat` and any type that she gives `as` hers. */
function behaviourOf(story) {
  const { kind, editions } = story.behaviour;
  const streams = luck(story, 0);
  const random = streams.random('behaviour');
  const draw = streams.random('ties');
  const ask = kind in CODE && asking(CODE[kind].made(editions.scenario).create({ random }));
  const remembered = new Map();
  function isWorthIt({ type, id }, deal) {
    const key = JSON.stringify(id === undefined ? [type] : id);
    const before = remembered.get(key) ?? 0;
    remembered.set(key, 0.9 * Math.max(before, deal));
    return deal + TIE >= 0.9 * before;
  }
  return (round, buyer, steps, value) => {
    streams.inRound(round);
    const factor = FACTORS[kind]?.(random) ?? 1;
    const best = bestOf(steps, (amount) => factor * value(amount));
    const [choice] = best;
    if (kind === 'patient' && !isWorthIt(buyer, choice ? value(choice.upTo) - choice.price : 0))
      return undefined;
    const answer = ask ? ask({ choice }) : choice;
    return answer && { ...best[best.length > 1 ? Math.floor(draw() * best.length) : 0], as: answer.as };
  };
}

/** A function that gives whoever sells from this seat in a round, and the rounds before her first. */
function sellerOf(story, seat, planned) {
  const rival = story.rivals[seat - 1];
  const entries = rival ? [{ ...rival.learner, after: 0, rounds: story.first.rounds }] : story.learners;
  const market = { ...planned.spec.market, size: rival?.size ?? planned.spec.market.size };
  const own = rival
    ? new PlannedMarket({ ...planned.spec, market, beliefs: undefined, tiers: undefined })
    : planned;
  let streams;
  let learner;
  return (round) => {
    const entry = holding(entries, round);
    if (entry.after === round - 1) {
      streams = luck(story, entry.after);
      learner = startLearner(
        story,
        entry,
        own,
        streams.random(rival ? `rival ${rival.name}` : 'learner'),
        seat,
      );
    }
    streams.inRound(round);
    return { name: rival?.name ?? 'ours', learner, after: entry.after };
  };
}

/** Each round's buyer, what she bought, and from whom. */
export async function roundsOf(story) {
  const hasRivals = story.rivals.length > 0;
  const rivals = story.rivals.map(({ name }) => ({ name }));
  const varied = story.behaviour.kind === 'varied' && { behaviour: 'varied' };
  const planned = planMarket(
    (await resolveScenario({ ...story.terms, ...story.first, ...varied, rivals })).spec,
  );
  const arrivals = arrivalsOf(story);
  const behaviour = behaviourOf(story);
  const seats = [undefined, ...rivals].map((_, seat) => sellerOf(story, seat, planned));
  const played = [];
  for (let round = 1; round <= story.rounds; round++) {
    const sellers = seats.map((seller) => seller(round));
    const curves = sellers.map(({ name, learner, after }) => {
      const posted = learner.post(round - after);
      return { name, steps: posted.steps ?? posted };
    });
    const buyer = arrivals(round, played.at(-1));
    const typeIndex = NAMES.indexOf(buyer.type);
    const steps = curves.flatMap((curve, seat) => curve.steps.map((step) => ({ ...step, seat })));
    const step = behaviour(round, buyer, steps, planned.market.types[typeIndex].value);
    const bought = { amount: step?.upTo ?? 0, payment: step?.price ?? 0 };
    const type = step?.as ?? buyer.type;
    sellers.forEach(({ learner, after }, seat) => {
      const heard =
        step?.seat === seat
          ? { kind: 'sale', type, typeIndex: NAMES.indexOf(type), ...bought }
          : { kind: 'no-sale' };
      learner.observe({
        ...heard,
        round: round - after,
        rivals: hasRivals ? curves.toSpliced(seat, 1) : undefined,
      });
      learner.reveal?.(typeIndex);
    });
    const seller = hasRivals && step ? sellers[step.seat].name : undefined;
    played.push({ ...buyer, ...bought, seller, as: type === buyer.type ? undefined : type });
  }
  return played;
}
