import { button, h } from './dom.js';

/** However long the run, playing it takes about this long. */
const PLAY_MS = 30_000;

/** A slider over rounds, with play and pause. Left at the end, it follows a live run. */
export class Scrubber {
  readonly element: HTMLElement;
  readonly #slider = h('input', { type: 'range', min: '0', max: '0', 'aria-label': 'Round' });
  readonly #button = button('Play', () => this.#toggle(), { class: 'play' });
  #rounds: readonly number[] = [];
  #timer: number | undefined;

  constructor(private readonly onMove: (index: number) => void) {
    this.element = h('div', { class: 'scrubber' }, this.#button, this.#slider);
    this.#slider.oninput = () => {
      this.#pause();
      this.#moveTo(this.#slider.valueAsNumber);
    };
    this.#slider.onkeydown = (event) => {
      if (event.key !== ' ') return;
      event.preventDefault();
      this.#toggle();
    };
  }

  setRounds(rounds: readonly number[]): void {
    const index = this.#slider.valueAsNumber;
    const kept =
      index >= this.#rounds.length - 1 ? -1 : rounds.findIndex((round) => round >= this.#rounds[index]);
    this.#rounds = rounds;
    this.#slider.max = String(rounds.length - 1);
    this.#moveTo(kept < 0 ? rounds.length - 1 : kept);
  }

  #moveTo(index: number): void {
    this.#slider.valueAsNumber = index;
    this.#slider.setAttribute('aria-valuetext', `round ${this.#rounds[index]}`);
    this.onMove(index);
  }

  #toggle(): void {
    if (this.#timer !== undefined) return this.#pause();
    const isAtEnd = () => this.#slider.valueAsNumber >= this.#rounds.length - 1;
    if (isAtEnd()) this.#moveTo(0);
    this.#button.textContent = 'Pause';
    this.#timer = window.setInterval(
      () => (isAtEnd() ? this.#pause() : this.#moveTo(this.#slider.valueAsNumber + 1)),
      Math.min(700, Math.max(50, PLAY_MS / this.#rounds.length)),
    );
  }

  #pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#button.textContent = 'Play';
  }
}
