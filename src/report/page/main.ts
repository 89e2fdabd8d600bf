import type { PageData, RunData } from '../data.js';
import { h } from './dom.js';
import { planView } from './plan-view.js';
import { runView } from './run-view.js';
import { sweepView } from './sweep-view.js';

const POLL_MS = 500;

/** Shows a run, and keeps asking the server for more while it is live. Null means that it has not begun. */
async function follow(main: HTMLElement, first: RunData | null): Promise<void> {
  main.replaceChildren(h('p', { class: 'notice' }, 'Waiting for the run to begin.'));
  let show: ((data: RunData) => void) | undefined;
  for (let data = first; ;) {
    if (data) {
      document.title = `${data.name} · datamarket`;
      (show ??= runView(main))(data);
      if (!data.live) return;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    try {
      data = (await (await fetch('/data')).json()) as RunData | null;
    } catch {
      return main.prepend(
        h('p', { class: 'notice' }, 'The run is no longer being served. This is the last that it sent.'),
      );
    }
  }
}

const main = document.querySelector('main') as HTMLElement;
const data = JSON.parse(document.getElementById('data')?.textContent ?? 'null') as PageData | null;
if (data) document.title = `${data.name} · datamarket`;
if (data?.kind === 'sweep') sweepView(main, data);
else if (data?.kind === 'plan') planView(main, data);
else void follow(main, data);
