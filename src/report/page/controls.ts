import { grouped, timeLeft, type Reading } from '../../support/text.js';
import type { Command, RunData } from '../data.js';
import { button, h } from './dom.js';

/** A live run's progress, and the buttons that pause and step it. */
export class Controls {
  readonly element: HTMLElement;
  readonly #toggle: HTMLElement;
  readonly #status = h('span', { id: 'status' });
  #isPaused = false;
  /** Where the run stood when it was first seen running. */
  #first: Reading | undefined;

  constructor(send: (command: Command) => void) {
    const step = button('Step', () => send('step'));
    this.#toggle = button('Pause', () => send(this.#isPaused ? 'resume' : 'pause'), { class: 'toggle' });
    this.element = h('div', { class: 'notice controls' }, this.#toggle, step, this.#status);
  }

  show({ live, isPaused = false, totals, plannedRounds }: RunData): void {
    if (!live) return this.element.remove();
    const now = { done: totals.rounds, time: performance.now() };
    this.#isPaused = isPaused;
    this.#first = isPaused ? undefined : (this.#first ?? now);
    this.#toggle.textContent = isPaused ? 'Resume' : 'Pause';
    const left = this.#first ? timeLeft(this.#first, now, plannedRounds) : '';
    this.#status.textContent = `${isPaused ? 'Paused' : 'Live'}: round ${grouped(totals.rounds)} of ${grouped(plannedRounds)}${left}.`;
  }
}
