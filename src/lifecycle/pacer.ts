import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;
const LONGEST_SLICE = 2 ** 18;

/**
 * Cuts a long loop into slices of about 10 ms, so that signals, progress bars and slow readers get a
 * turn. The clock decides only where the pauses fall, never what happens in a round.
 */
export class Pacer {
  /** Rounds to play before the next pause. */
  slice = 1;
  #began = performance.now();

  constructor(private readonly wait?: () => Promise<unknown> | undefined) {}

  async pause(): Promise<void> {
    const took = performance.now() - this.#began;
    if (took < SLICE_MS / 2) this.slice = Math.min(LONGEST_SLICE, this.slice * 2);
    else if (took > SLICE_MS * 2) this.slice = Math.ceil(this.slice / 2);
    await setImmediate();
    await this.wait?.();
    this.#began = performance.now();
  }
}
