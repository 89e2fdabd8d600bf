import { setTimeout } from 'node:timers/promises';
import type { RunControl } from '../lifecycle/control.js';

const POLL_MS = 10;

/** Holds a run between two rounds, and lets it play single ones. It decides when they are played, never how. */
export class Gate {
  isPaused = false;
  #steps = 0;
  #isHolding = false;

  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
    this.#steps = 0;
  }

  step(): void {
    this.isPaused = true;
    this.#steps++;
  }

  /** Whether the run has done all that was asked of it. */
  get isSettled(): boolean {
    return !this.isPaused || (this.#isHolding && this.#steps === 0);
  }

  /** Called between bursts of rounds. */
  async pass(control: RunControl): Promise<void> {
    this.#isHolding = true;
    while (this.isPaused && this.#steps === 0 && !control.aborted) await setTimeout(POLL_MS);
    this.#isHolding = false;
    if (this.#steps === 0) return;
    this.#steps--;
    control.pacer.slice = 1;
  }
}
