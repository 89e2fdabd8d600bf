import type { InspectionEvent } from 'xstate';
import { buyerAgent } from '../../agents/buyers/buyer.js';
import { fixed } from '../../agents/learners/fixed.js';
import { actorEngine, tableEngine } from '../../agents/seller/engines.js';
import { followTheLeader, informedHedge } from '../../agents/learners/reference/full-information.js';
import { GuardedLearner } from '../../agents/seller/guard.js';
import { sellerAgent } from '../../agents/seller/seller.js';
import { InputError } from '../support/errors.js';
import type { Checkpoint } from '../log/format.js';
import { Channel } from '../protocol/channel.js';
import type { Learner, LearnerContext } from '../protocol/learner.js';
import type { Round } from '../protocol/messages.js';
import { learnerName, type Spec } from '../protocol/spec.js';
import { randomStream, type RandomStream } from '../support/random.js';
import { Exchange } from '../simulation/exchange.js';
import { quote } from '../support/text.js';
import type { Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import { builtInLearner, countArrivals, learnerContext } from './cast.js';
import type { Setting } from './setting.js';

/** With `auto`, longer runs than this use the table. */
const ACTOR_ROUNDS = 100_000;

export interface EngineOptions {
  /** How the seller's machine is run; the events are the same. `auto` is `xstate` up to 100,000 rounds. */
  readonly engine?: 'auto' | 'xstate' | 'table';
  /** An xstate inspector for the seller's actor. With it, `auto` is always `xstate`. */
  readonly inspect?: (event: InspectionEvent) => void;
}

/** A scenario's agents, assembled on an exchange. */
export class Simulation {
  /** The all-seeing stream. */
  readonly rounds = new Channel<Round>();
  readonly exchange: Exchange;
  readonly #learner: GuardedLearner;
  readonly #random: RandomStream;

  /** `hindsight` tells the oracle who will come, where the scenario's own buyers do not. */
  constructor(
    private readonly scenario: Resolved,
    private readonly setting: Setting,
    options: EngineOptions & Reporting & { readonly hindsight?: readonly number[] },
  ) {
    const { spec, code } = scenario;
    const { market, prices } = setting;
    const engine = chooseEngine(spec.rounds, options);
    const caution = cautionFor(spec);
    if (caution) options.onNote?.(caution);
    this.#random = randomStream(spec.seed, 'learner');
    const builtIn = {
      name: learnerName(spec.learner),
      create: (c: LearnerContext) => this.#create(c, options.hindsight),
    };
    this.#learner = new GuardedLearner(
      code.learner ?? builtIn,
      learnerContext(prices, spec.rounds, this.#random.next),
    );
    const cast = {
      market,
      seller: sellerAgent(this.#learner, engine),
      buyers: market.types.map((_, i) => buyerAgent(i)),
    };
    this.exchange = new Exchange(cast, this.rounds);
  }

  /** Undefined if the learner cannot save itself. */
  checkpoint(): Checkpoint | undefined {
    const learner = this.#learner.save();
    if (learner === undefined) return undefined;
    return { kind: 'checkpoint', round: this.exchange.played, learner, random: this.#random.save() };
  }

  restore({ round, learner, random }: Checkpoint): void {
    this.#learner.restore(learner);
    this.#random.restore(random);
    this.exchange.played = round;
  }

  /** The two reference sellers are told more than a learner may know, so they are wired up here. */
  #create(context: LearnerContext, hindsight?: readonly number[]): Learner {
    const { learner, buyers } = this.scenario.spec;
    if (learner.kind === 'oracle') {
      const { prices } = this.setting;
      const best =
        buyers.kind === 'stochastic'
          ? prices.best(buyers.weights, this.setting.expected?.offer)
          : prices.best(hindsight ?? countArrivals(this.scenario));
      return fixed(context, best.steps);
    }
    if (learner.kind !== 'full-information') return builtInLearner(learner, context);
    const seller = buyers.kind === 'stochastic' ? followTheLeader(context) : informedHedge(context);
    this.rounds.listen(({ type }) => seller.reveal(type));
    return seller;
  }
}

export function cautionFor({ learner, market }: Spec): string | undefined {
  if (learner.kind !== 'ftpl' || market.types.length < 3) return undefined;
  return 'Caution: with three or more types ftpl can have linear regret. Use hedge for a guarantee.';
}

function chooseEngine(rounds: number, { engine = 'auto', inspect }: EngineOptions) {
  if (!['auto', 'xstate', 'table'].includes(engine)) {
    throw new InputError(`engine: ${quote(engine)} is unknown. Use auto, xstate or table.`);
  }
  if (engine === 'table' && inspect) throw new InputError('inspect needs an actor. Use the xstate engine.');
  const isActor = engine === 'xstate' || (engine === 'auto' && (rounds <= ACTOR_ROUNDS || inspect));
  return isActor ? actorEngine(inspect) : tableEngine();
}
