import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, vi } from 'vitest';
import { branch, replay, resume, run, sweep } from '../../../src/index.js';
import { eventsOf, folder } from '../../support/index.js';
import { PLUG_INS } from './parts.js';
import { foresight, holding, isSteady, roundsOf } from './reference.js';
import { FILES } from './workspace.js';

// What a user may do next. Each step does it with the product, tells the same as a story, and compares the two.

const pick = (list, number) => list[number % list.length];
/** Mostly the latest, so that changes pile up. */
const someLog = ({ logs }, which) => (which % 5 < 3 ? logs.at(-1) : pick(logs, which));
const isCode = ({ kind }) => kind === 'own' || kind in PLUG_INS;
const nameOf = ({ kind, editions }) => (kind in PLUG_INS ? PLUG_INS[kind].made(editions).name : kind);
const asOption = (space, kind) => (kind in PLUG_INS ? join(space.root, kind) : kind);

/** The learner that `kind` names where `before` sells. Naming the same one keeps its options. */
function named(space, kind, before) {
  if (kind === undefined || (kind === before.kind && !isCode(before))) return before;
  const needs = PLUG_INS[kind]?.needs ?? [];
  return { kind, editions: Object.fromEntries(needs.map((file) => [file, space.editions[file]])) };
}

function plainStory({ terms, first, behaviour, rivals }, learner, buyers) {
  const { seed, rounds } = first;
  const story = {
    terms,
    first,
    behaviour,
    rivals,
    rounds,
    seeds: [{ after: 0, seed }],
    buyers: [{ ...buyers, after: 0 }],
  };
  const told = learner.kind === 'oracle' && buyers.kind !== 'reactive' ? foresight(story, 0) : undefined;
  return { ...story, learners: [{ ...learner, after: 0, rounds, told }] };
}

function scenarioStory(space, kind, seed = space.drawn.first.seed) {
  const { drawn, editions } = space;
  const first = { ...drawn.first, seed };
  const learner = named(space, kind, { ...drawn.learner, editions });
  return plainStory(
    {
      ...drawn,
      first,
      rivals: drawn.rivals.map((rival) => ({ ...rival, learner: { ...rival.learner, editions } })),
      behaviour: { ...drawn.behaviour, editions },
    },
    learner,
    {
      ...space.buyers,
      editions,
    },
  );
}

async function played(started) {
  const events = await eventsOf(started);
  const arrivals = events.filter(({ kind }) => kind === 'arrival');
  const answers = events.filter(({ kind }) => kind === 'sale' || kind === 'no-sale');
  const rounds = arrivals.map(({ type, id }, k) => ({
    type,
    id,
    seller: answers[k].seller,
    as: answers[k].as,
    amount: answers[k].amount ?? 0,
    payment: answers[k].payment ?? 0,
  }));
  return { rounds, summary: await started.summary };
}

const rounded = (rounds) =>
  rounds.map(({ type, id, as, seller, amount, payment }) =>
    [type, id, as, seller, amount, payment.toFixed(9)].join(),
  );

/** Holds a finished run to its story and to its own log, and keeps that log. */
async function keep(space, story, result) {
  const { rounds, summary } = await played(replay(result.summary.log));
  expect(rounded(rounds)).toEqual(rounded(await roundsOf(story)));
  expect(result.rounds).toEqual(rounds.slice(rounds.length - result.rounds.length));
  expect(result.summary).toEqual(summary);
  expect(summary.learner).toBe(nameOf(story.learners.at(-1)));
  space.logs.push({ path: summary.log, story, rounds: story.rounds, summary });
}

function branchStory(space, parent, { at, rounds, seed, kind, weights }) {
  const next = Math.min(at + 1, rounds);
  const selling = holding(parent.learners, next);
  const buying = holding(parent.buyers, next);
  const learner = named(space, kind, selling);
  const isSameLearner =
    learner === selling || (kind === selling.kind && isDeepStrictEqual(learner.editions, selling.editions));
  const isSameMix = buying.kind === 'stochastic' && isDeepStrictEqual(weights, buying.weights);
  const going = (entries, entry) =>
    entry
      ? [...entries.filter(({ after }) => after < at), { ...entry, after: at, rounds: rounds - at }]
      : entries.filter(({ after }) => after < rounds);
  const story = {
    ...parent,
    rounds,
    seeds: going(parent.seeds, seed !== undefined && seed !== holding(parent.seeds, next).seed && { seed }),
    learners: going(parent.learners, !isSameLearner && learner),
    buyers: going(parent.buyers, weights && !isSameMix && { kind: 'stochastic', weights }),
  };
  if (!isSameLearner && kind === 'oracle') story.learners.at(-1).told = foresight(story, at);
  return story;
}

export const STEPS = {
  async run(space, { kind, engine }) {
    const options = { learner: asOption(space, kind), engine, log: space.newPath('.jsonl') };
    const result = await space.following(() => played(run(space.scenario, options)));
    if (result) await keep(space, scenarioStory(space, kind), result);
  },

  /** Stops a copy of a run cleanly, so that it has a checkpoint, or else cuts its log as a kill would. */
  async cut(space, { which, place, engine, isClean }) {
    const { path, story, rounds } = someLog(space, which);
    const text = readFileSync(path, 'utf8');
    const cut = space.newPath('.jsonl');
    const header = text.indexOf('\n') + 1;
    writeFileSync(cut, text.slice(0, isClean ? header : header + (place % (text.length - header))));
    const stopping = async (cure) => {
      const stop = new AbortController();
      const started = resume(cut, { engine, signal: stop.signal, ...cure });
      started.events.subscribe({ next: ({ round }) => round > place % rounds && stop.abort(), error() {} });
      return started.summary;
    };
    if (isClean) await space.following(stopping, [story]);
    space.logs.push({ path: cut, story, rounds: (await replay(cut).summary).rounds });
  },

  async resume(space, { engine }) {
    const log = space.logs.findLast(({ summary }) => !summary);
    const result =
      log && (await space.following((cure) => played(resume(log.path, { engine, ...cure })), [log.story]));
    if (!result) return;
    space.logs = space.logs.filter((each) => each !== log);
    await keep(space, log.story, result);
  },

  async branch(space, { which, place, kind, seed, weights, longer, engine }) {
    const parent = someLog(space, which);
    const changes = parent.story.learners.map(({ after }) => after).filter((after) => after <= parent.rounds);
    const anywhere = place % 3 === 0 ? pick(changes, which) : place % (parent.rounds + 1);
    // A change at round 0 makes a plain run, whose oracle is told afresh. The golden tests have that.
    const at = parent.story.learners[0].kind === 'oracle' ? Math.max(anywhere, 1) : anywhere;
    if (at > parent.rounds) return;
    const rounds = Math.max(at, 1, parent.story.rounds + longer);
    const options = {
      at,
      rounds,
      seed,
      weights,
      engine,
      learner: asOption(space, kind),
      log: space.newPath('.jsonl'),
    };
    // Advice may restore files, which changes what a plug-in's name stands for, so the story is told afterwards.
    const attempt = async (cure) => ({
      ...(await played(branch(parent.path, { ...options, ...cure }))),
      cure,
    });
    const result = await space.following(attempt, [parent.story]);
    if (!result) return;
    const story = branchStory(space, parent.story, { at, rounds, seed, kind, weights, ...result.cure });
    await keep(space, story, result);
    if (parent.summary && isDeepStrictEqual(story, parent.story))
      expect(result.summary).toEqual({ ...parent.summary, log: options.log });
  },

  async source(space, { which, kind = 'ucb', budget, engine }) {
    const { path, story, rounds } = someLog(space, which);
    const last = story.learners.at(-1);
    if (rounds === 0) return;
    const hasMoney = story.terms.market.currency !== undefined;
    const budgets = hasMoney && budget ? { high: budget } : undefined;
    const same = which % 2 === 0 && !isCode(last) ? last.kind : kind;
    const options = { learner: asOption(space, same), budgets, engine, log: space.newPath('.jsonl') };
    const result = await space.following(async (cure) => ({
      ...(await played(run(path, { ...options, ...cure }))),
      cure,
    }));
    if (!result) return;
    const { weights, set } = result.cure;
    const pattern = (await roundsOf(story)).slice(0, rounds).map(({ type, id }) => ({ type, id }));
    const { market, beliefs } = story.terms;
    const terms = { ...story.terms, market: { ...market, budgets: { ...market.budgets, ...budgets } } };
    const first = { rounds, seed: beliefs ? story.first.seed : story.seeds.at(-1).seed };
    const behaviour = set?.behaviour ? { kind: 'rational' } : story.behaviour;
    const rivals = story.rivals.map((rival, k) =>
      set?.[`rivals.${k}.learner`] ? { ...rival, learner: { kind: 'reply' } } : rival,
    );
    const buyers = weights ? { kind: 'stochastic', weights } : { kind: 'cycle', pattern };
    await keep(
      space,
      plainStory({ terms, first, behaviour, rivals }, named(space, same, last), buyers),
      result,
    );
  },

  async otherSeller(space, { which, kind = 'hedge' }) {
    const { path, story, summary } = someLog(space, which);
    if (!summary) return;
    const options = { learner: asOption(space, kind), log: space.newPath('.jsonl') };
    const result = await space.following((cure) => played(replay(path, { ...options, ...cure })), [story]);
    if (!result) return;
    const learner = { ...named(space, kind, story.learners.at(-1)), after: 0, rounds: story.rounds };
    const isBranch = story.seeds.length + story.buyers.length + story.learners.length > 3;
    const isStochastic = isSteady(story.buyers[0]);
    // Whether a branch's oracle hears the mix or the counts is pinned by the golden tests.
    if (
      kind === 'oracle' &&
      isStochastic &&
      (isBranch || !isDeepStrictEqual(story.first, { seed: story.seeds[0].seed, rounds: story.rounds }))
    )
      return;
    const told = kind === 'oracle' ? foresight(story, 0) : undefined;
    await keep(space, { ...story, learners: [{ ...learner, told }] }, result);
  },

  async verify(space, { which }) {
    const { path, story, rounds } = someLog(space, which);
    const verified = await space.following(
      (cure) => replay(path, { verify: true, ...cure }).summary,
      [story],
    );
    expect(verified?.rounds ?? rounds).toBe(rounds);
  },

  edit(space, { which }) {
    const file = pick(FILES, which);
    space.write(file, space.editions[file] + 1);
  },

  /** As if the folder had been taken to another machine, which trusts none of its code. */
  move: () => vi.stubEnv('XDG_STATE_HOME', folder()),

  /** Sweeps, perhaps edits a file, and extends that sweep by a seed and a learner. */
  async sweep(space, { which, kind = 'hedge', isClean }) {
    let out = space.newPath();
    for (const [seeds, kinds] of [
      [1, [kind]],
      [2, [...new Set([kind, 'thompson'])]],
    ]) {
      const learners = kinds.map((each) => asOption(space, each));
      const result = await space.following(({ isElsewhere }) => {
        if (isElsewhere) out = space.newPath();
        return sweep(space.scenario, { learners, seeds, out, workers: 1 });
      });
      if (!result) return;
      expect([result.failures, result.runs.length]).toEqual([[], seeds * kinds.length]);
      for (const [k, { seed, revenue }] of result.runs.entries()) {
        const rounds = await roundsOf(scenarioStory(space, kinds[Math.floor(k / seeds)], seed));
        expect(revenue).toBeCloseTo(
          rounds.reduce(
            (total, { payment, seller = 'ours' }) => total + (seller === 'ours' ? payment : 0),
            0,
          ),
          9,
        );
      }
      if (!isClean) STEPS.edit(space, { which: which % 3 === 0 ? which : 0 });
    }
  },
};
