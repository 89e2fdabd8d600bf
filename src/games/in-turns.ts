import { inRound, type Turn } from '../protocol/turns.js';
import type { CodedTurn } from '../scenario/resolve.js';
import { RandomStreams } from './streams.js';

/**
 * The one place that switches between a branch's turns, for one kind of agent. It starts the agent that takes
 * over, and gives a new seed to the one that goes on. The agents know nothing of either.
 */
export class InTurns<Agent> {
  /** By the round after which each began. */
  readonly #started = new Map<number, { agent: Agent; streams: RandomStreams }>();
  #current!: Agent;
  /** The last round of the turn that is being played. */
  #until = 0;

  constructor(
    private readonly turns: readonly CodedTurn[],
    /** The round after which a turn's agent began. */
    private readonly beganAfter: (turn: Turn) => number,
    private readonly start: (turn: CodedTurn, streams: RandomStreams) => Agent,
  ) {}

  /** Whether one agent with one seed plays every round, and so can be called without `play`. */
  get isAlone(): boolean {
    return this.turns.length === 1;
  }

  /** The agent of this round. If it has not started yet, it starts now, with the code of this round's turn. */
  agentIn(round: number): Agent {
    return this.#startedIn(inRound(this.turns, round)).agent;
  }

  /** The agent that is about to play this round. Rounds must come in their order. */
  play(round: number): Agent {
    if (round <= this.#until) return this.#current;
    const turn = inRound(this.turns, round);
    const { agent, streams } = this.#startedIn(turn);
    const { seed, after } = turn.seed;
    if (round === after + 1 && after > this.beganAfter(turn)) streams.reseed(seed, round);
    this.#until = this.turns.find((later) => later.after >= round)?.after ?? Infinity;
    this.#current = agent;
    return agent;
  }

  #startedIn(turn: CodedTurn): { agent: Agent; streams: RandomStreams } {
    const after = this.beganAfter(turn);
    let started = this.#started.get(after);
    if (!started) {
      const streams = new RandomStreams(inRound(this.turns, after + 1).seed.seed, after + 1);
      started = { agent: this.start(turn, streams), streams };
      this.#started.set(after, started);
    }
    return started;
  }
}
