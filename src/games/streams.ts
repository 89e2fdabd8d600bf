import { inRound } from '../protocol/history.js';
import type { History } from '../protocol/spec.js';
import { randomStream, type RandomStream } from '../support/random.js';

/** The random streams of one agent. When a branch changes the seed, the agent stays and its streams change. */
export class Luck {
  readonly #streams = new Map<string, RandomStream>();
  /** The round in which the agent started, or in which its seed last changed. */
  #since: number;

  constructor(
    private readonly seeds: History['seeds'],
    firstRound: number,
  ) {
    this.#since = firstRound;
  }

  stream(name: string): RandomStream {
    const stream = this.#fresh(name);
    this.#streams.set(name, stream);
    return stream;
  }

  /** Does nothing unless another seed holds from this round on. */
  enter(round: number): void {
    if (round <= this.#since || inRound(this.seeds, round).after !== round - 1) return;
    this.#since = round;
    for (const [name, stream] of this.#streams) stream.restore(this.#fresh(name).save());
  }

  /** A stream that starts later has the round in its name, or it would repeat the draws of the run's first rounds. */
  #fresh(name: string): RandomStream {
    const round = this.#since;
    return randomStream(inRound(this.seeds, round).seed, round > 1 ? `${name}@${round}` : name);
  }
}
