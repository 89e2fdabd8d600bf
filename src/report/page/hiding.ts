import { seriesAt } from './lift.js';

/** A name in a chart's legend, or in a table. */
const NAME = '.key, .name';

export const HIDING_EVENT = 'hiding';

/** The types, sellers or learners that the reader has taken out of every chart. */
export const hidden = new Set<number>();

/** A click on a name hides what it stands for, and another click brings it back. */
export function hideOnClick(): void {
  document.addEventListener('click', ({ target }) => {
    const series = seriesAt(target, NAME);
    if (series === undefined) return;
    if (!hidden.delete(series)) hidden.add(series);
    for (const name of document.querySelectorAll(`.name[data-series="${series}"]`)) {
      name.setAttribute('aria-pressed', String(hidden.has(series)));
    }
    window.dispatchEvent(new Event(HIDING_EVENT));
  });
}
