import type { Seed } from '../protocol/spec.js';
import { randomStream, type RandomStream } from '../support/random.js';

/** The random streams of one agent, by name. They can be given another seed without the agent's knowing. */
export class RandomStreams {
  readonly #streams = new Map<string, RandomStream>();

  constructor(
    private seed: Seed,
    private firstRound = 1,
  ) {}

  named(name: string): RandomStream {
    const stream = this.#fresh(name);
    this.#streams.set(name, stream);
    return stream;
  }

  reseed(seed: Seed, firstRound: number): void {
    this.seed = seed;
    this.firstRound = firstRound;
    for (const [name, stream] of this.#streams) stream.restore(this.#fresh(name).save());
  }

  /** A stream that starts later has the round in its name, or it would repeat the draws of the run's first rounds. */
  #fresh(name: string): RandomStream {
    return randomStream(this.seed, this.firstRound > 1 ? `${name}@${this.firstRound}` : name);
  }
}
