import type * as Bars from 'cli-progress';
import type { Progress } from '../scenario/types.js';
import { packageFile, requireNow } from '../support/package.js';
import { grouped, timeLeft, type Reading } from '../support/text.js';
import type { Output } from './host.js';

const LABELS: Record<Progress['task'], string> = {
  planning: 'Planning',
  candidates: 'Finding good price curves',
  rounds: 'Rounds',
  runs: 'Runs',
  search: 'Adversaries tried',
  sampling: 'Weighing the sales',
};

/** A bar on a terminal. Elsewhere, a plain line once a task has taken a second, and every ten after that. */
export class ProgressDisplay {
  #task: Progress['task'] | undefined;
  #bar: Bars.SingleBar | undefined;
  #due = 0;
  /** Where the task stood when it was first shown. A sweep may begin with most of its runs done. */
  #first: Reading | undefined;

  constructor(private readonly stderr: Output) {}

  update({ task, done, total }: Progress): void {
    const now = performance.now();
    if (task !== this.#task) {
      this.clear();
      this.#task = task;
      this.#first = undefined;
      this.#due = now + (this.stderr.isTTY ? 0 : 1000);
    }
    if (now < this.#due) return;
    // These tasks report a share of the work that they are allowed, and often need less.
    const isShare = task === 'planning' || task === 'candidates' || task === 'sampling';
    this.#first ??= { done, time: now };
    const count = isShare
      ? `at least ${Math.floor(100 * done)}% done`
      : `${grouped(done)} of ${grouped(total)}${timeLeft(this.#first, { done, time: now }, total)}`;
    this.#due = now + (this.stderr.isTTY ? 50 : 10_000);
    if (!this.stderr.isTTY) {
      // A run is expected to take time, and scripts capture its stderr; only the planner explains itself.
      if (isShare) this.stderr.write(`${LABELS[task]}: ${count}\n`);
      return;
    }
    if (!this.#bar) {
      const format = `${LABELS[task]} {bar} {count}`;
      const look = { barCompleteChar: '█', barIncompleteChar: '░', barsize: 24 };
      const { SingleBar } = requireNow(packageFile('dist', 'cli-progress.cjs')) as typeof Bars;
      this.#bar = new SingleBar({
        format,
        stream: this.stderr,
        ...look,
        clearOnComplete: true,
        linewrap: true,
        fps: 20,
      });
      this.#bar.start(total, done, { count });
    }
    this.#bar.update(done, { count });
    // The planner never yields, so the bar's own timer would not get to draw.
    this.#bar.render();
  }

  clear(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }
}
