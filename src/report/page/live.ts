import { KEY_HEADER, type Command, type RunData } from '../data.js';
import { Controls } from './controls.js';
import { h } from './dom.js';
import { runView } from './run-view.js';

const POLL_MS = 500;

/** Shows a live run, and keeps asking the server for more. Null means that it has not begun. */
export function followLive(main: HTMLElement, first: RunData | null, key: string): void {
  const controls = new Controls((command) => ask(command));
  let show: ReturnType<typeof runView> | undefined;
  let shown: RunData | undefined;
  let isOver = false;
  // One request at a time, so that an old answer never replaces a newer one.
  let queue = Promise.resolve();

  function take(data: RunData | null): void {
    if (!data) return;
    document.title = `${data.name} · datamarket`;
    if (!show) {
      show = runView(main);
      main.prepend(controls.element);
    }
    controls.show(data);
    // Drawing a paused run again would take the focus from whoever is reading it.
    if (!data.live || data.totals.rounds !== shown?.totals.rounds)
      show(data, data.live ? controls.element : undefined);
    shown = data;
    isOver = !data.live;
  }

  function ask(command?: Command): void {
    queue = queue.then(async () => {
      if (isOver) return;
      try {
        const reply = await (command
          ? fetch(`/${command}`, { method: 'POST', headers: { [KEY_HEADER]: key } })
          : fetch('/data'));
        take((await reply.json()) as RunData | null);
      } catch {
        isOver = true;
        controls.element.remove();
        if (shown) show?.(shown);
        main.prepend(
          h('p', { class: 'notice' }, 'The run is no longer being served. This is the last that it sent.'),
        );
      }
      if (!command) setTimeout(ask, POLL_MS);
    });
  }

  main.replaceChildren(h('p', { class: 'notice' }, 'Waiting for the run to begin.'));
  take(first);
  setTimeout(ask, POLL_MS);
}
