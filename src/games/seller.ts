import { learners } from '../../agents/learners/registry.js';
import { GuardedLearner } from '../../agents/seller/guard.js';
import type { Checkpoint } from '../log/format.js';
import type { Insight, ReferenceSeller } from '../protocol/descriptors.js';
import type { Learner, LearnerContext, LearnerDefinition } from '../protocol/learner.js';
import { sellerNames } from '../protocol/sellers.js';
import { EXTERNAL, learnerLabel, nameOf, PLUG_IN, type AgentSpec, type Spec } from '../protocol/spec.js';
import { InputError } from '../support/errors.js';
import type { RandomStream } from '../support/random.js';
import { quote } from '../support/text.js';
import { CandidateLists, type CandidateHistory } from './candidate-lists.js';
import { learnerContext } from './learner-context.js';
import type { PlannedMarket } from './planned-market.js';
import { plannersFor } from './planners.js';

export interface SellerSetup extends Pick<Spec, 'learner' | 'label' | 'rounds'> {
  readonly seat: number;
  /** The code of a learner that is not built in. */
  readonly definition?: LearnerDefinition;
  readonly random: RandomStream;
  /** Hears the learner's notes, in a trace. */
  readonly note?: LearnerContext['note'];
  /** Only a reference seller hears of these two: the mix of stochastic buyers, and who will come. */
  readonly mix?: readonly number[];
  readonly told?: readonly number[];
}

export type SellerState = Omit<Checkpoint, 'kind' | 'round' | 'rivals'>;

/** One learner, with its random stream, its candidates and its guard. */
export class Seller {
  readonly learner: GuardedLearner;
  readonly #lists: CandidateLists | undefined;
  #reference: ReferenceSeller | undefined;

  constructor(
    private readonly planned: PlannedMarket,
    private readonly setup: SellerSetup,
  ) {
    const { learner, rounds, seat, random, note } = setup;
    const { spec } = planned;
    if (isCode(learner) && !setup.definition) throw withoutCode(setup);
    this.#lists = planned.prices && new CandidateLists(planned.prices);
    const context = learnerContext(this.#lists, { ...spec, learner, rounds }, random.next, { note, seat });
    const whose = seat > 0 ? `rival ${quote(sellerNames(spec)[seat])}, ` : '';
    this.learner = new GuardedLearner(`${whose}learner ${quote(nameOf(learner))}`, planned.market, () =>
      this.#create(context),
    );
  }

  get candidates(): CandidateHistory {
    return this.#lists?.history ?? [];
  }

  /** Tells a reference seller who came. A learner hears nothing of it. */
  reveal(type: number): void {
    this.#reference?.reveal?.(type);
  }

  /** Undefined if the learner cannot save itself. */
  save(): SellerState | undefined {
    const learner = this.learner.save();
    if (learner === undefined) return undefined;
    return { learner, random: this.setup.random.save(), frontier: this.#lists?.save() };
  }

  restore({ learner, random, frontier }: SellerState): void {
    // First, so that the learner finds the list as it left it.
    if (frontier) this.#lists?.restore(frontier);
    this.learner.restore(learner);
    this.setup.random.restore(random);
  }

  #create(context: LearnerContext): Learner {
    const { learner, definition } = this.setup;
    if (definition && isCode(learner)) return withFields(definition, learner.fields).create(context);
    const descriptor = learners.get(learner.kind);
    if ('create' in descriptor)
      return descriptor.create(context, learner, plannersFor(this.planned, this.#lists));
    this.#reference = descriptor.createInformed(context, this.#insight(context));
    return this.#reference;
  }

  #insight({ plan }: LearnerContext): Insight {
    const { planned } = this;
    const { mix, told } = this.setup;
    return {
      isStochastic: mix !== undefined,
      bestCurve() {
        if (planned.oraclesCurve) return planned.oraclesCurve(told ?? mix ?? []);
        // The benchmark saves planning again, but only a seller who is told the truth may start from it.
        return !told && mix && planned.prices && !planned.spec.beliefs
          ? planned.prices.best(mix, planned.expected?.offer)
          : plan(told ?? mix ?? []);
      },
    };
  }
}

export function isCode({ kind }: AgentSpec): boolean {
  return kind === PLUG_IN || kind === EXTERNAL;
}

/** A plug-in with the data that flags have set on it. */
function withFields(definition: LearnerDefinition, fields: unknown): LearnerDefinition {
  return fields ? Object.assign(Object.create(definition) as LearnerDefinition, fields) : definition;
}

function withoutCode(setup: SellerSetup): InputError {
  return new InputError(
    setup.learner.kind === EXTERNAL
      ? 'these rounds were sold from outside, so there is no learner to run again. Use replay or branch with --learner.'
      : `the learner ${quote(learnerLabel(setup))} is not built in. Name the file that defines it.`,
  );
}
