import { learners } from '../../agents/learners/registry.js';
import { GuardedLearner } from '../../agents/seller/guard.js';
import type { Checkpoint } from '../log/format.js';
import type { Insight, ReferenceSeller } from '../protocol/descriptors.js';
import { historyOf, inRound } from '../protocol/history.js';
import type { Learner, LearnerContext } from '../protocol/learner.js';
import {
  EXTERNAL,
  fixedMix,
  learnerLabel,
  nameOf,
  PLUG_IN,
  type LearnerTurn,
  type Spec,
} from '../protocol/spec.js';
import type { Resolved } from '../scenario/resolve.js';
import { InputError } from '../support/errors.js';
import type { RandomStream } from '../support/random.js';
import { grouped, quote } from '../support/text.js';
import { CandidateLists } from './candidate-lists.js';
import type { CandidateHistory } from './solo/candidate-regret.js';
import { boundsPlanner, learnerContext } from './learner-context.js';
import { Luck } from './streams.js';
import type { PlannedMarket } from './planned-market.js';

export interface SellerOptions {
  /** How many of each type will come, for a seller who `foresees` buyers without a fixed mix. */
  readonly hindsight?: readonly number[];
  /** Hears the learner's notes, in a trace. */
  readonly note?: LearnerContext['note'];
}

/** One learner, with its random stream, its candidates and its guard. */
export class Seller {
  readonly learner: GuardedLearner;
  readonly luck: Luck;
  readonly #random: RandomStream;
  readonly #lists: CandidateLists | undefined;
  #reference: ReferenceSeller | undefined;

  constructor(
    private readonly scenario: Resolved,
    private readonly planned: PlannedMarket,
    readonly turn: LearnerTurn,
    private readonly options: SellerOptions = {},
  ) {
    const { spec } = scenario;
    refuseAbsent(scenario, turn);
    this.luck = new Luck(historyOf(spec).seeds, turn.after + 1);
    this.#random = this.luck.stream('learner');
    this.#lists = planned.prices && new CandidateLists(planned.prices);
    const own = { ...spec, learner: turn.learner, rounds: turn.rounds };
    const context = learnerContext(this.#lists, own, this.#random.next, options.note);
    this.learner = new GuardedLearner(nameOf(turn.learner), planned.market, () => this.#create(context));
  }

  get candidates(): CandidateHistory {
    return (this.#lists?.history ?? []).map(({ round, offer }) => ({
      round: round + this.turn.after,
      offer,
    }));
  }

  /** Tells a reference seller who came. A learner hears nothing of it. */
  reveal(type: number): void {
    this.#reference?.reveal?.(type);
  }

  /** Undefined if the learner cannot save itself. */
  checkpoint(round: number): Checkpoint | undefined {
    const learner = this.learner.save();
    if (learner === undefined) return undefined;
    return { kind: 'checkpoint', round, learner, random: this.#random.save(), frontier: this.#lists?.save() };
  }

  restore({ learner, random, frontier }: Checkpoint): void {
    // First, so that the learner finds the list as it left it.
    if (frontier) this.#lists?.restore(frontier);
    this.learner.restore(learner);
    this.#random.restore(random);
  }

  #create(context: LearnerContext): Learner {
    const { spec, code } = this.scenario;
    const { learner } = this.turn;
    if (code.learner && isCode(this.turn)) {
      const fields = learner.fields as object | undefined;
      return (
        fields ? Object.assign(Object.create(code.learner) as typeof code.learner, fields) : code.learner
      ).create(context);
    }
    const descriptor = learners.get(learner.kind);
    if ('create' in descriptor) return descriptor.create(context, learner, boundsPlanner(spec));
    this.#reference = descriptor.createInformed(context, this.#insight(context));
    return this.#reference;
  }

  #insight({ plan }: LearnerContext): Insight {
    const { planned, turn } = this;
    const { spec } = this.scenario;
    const mix = fixedMix(inRound(historyOf(spec).buyers, turn.after + 1));
    return {
      isStochastic: mix !== undefined,
      // The benchmark saves planning again, but only a seller who is told the truth may start from it.
      bestCurve: () =>
        !turn.told && mix && planned.prices && !spec.beliefs
          ? planned.prices.best(mix, planned.expected?.offer)
          : plan(turn.told ?? mix ?? this.options.hindsight ?? []),
    };
  }
}

export function isCode({ learner }: Pick<LearnerTurn, 'learner'>): boolean {
  return learner.kind === PLUG_IN || learner.kind === EXTERNAL;
}

/** A log names the code of its last learner only, and has none of a program that sold from outside. */
function refuseAbsent({ spec, code }: Resolved, turn: LearnerTurn): void {
  const next = spec.history?.learners.find(({ after }) => after > turn.after);
  if (!isCode(turn) || (code.learner && !next)) return;
  if (next && turn.learner.kind === PLUG_IN) {
    throw new InputError(
      `rounds up to ${grouped(next.after)} were sold by ${quote(learnerLabel(turn))}, whose code this branch does not name. ` +
        'Use its parent for those.',
    );
  }
  throw new InputError(
    turn.learner.kind === EXTERNAL
      ? 'these rounds were sold from outside, so there is no learner to run again. Use replay or branch with --learner.'
      : `the learner ${quote(learnerLabel(turn))} is not built in. Name the file that defines it.`,
  );
}

export function cautionFor({ learner, market }: Spec): string | undefined {
  return learners.find(learner.kind)?.caution?.(market);
}
