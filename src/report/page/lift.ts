import { DARK, LIGHT, lookOf } from '../charts/theme.js';

const rule = document.head.appendChild(document.createElement('style'));
let lifted: number | undefined;

/** Fades every other type or learner, all over the page. A style does that, so it outlasts a redrawing. */
export function lift(series: number | undefined): void {
  if (series === lifted) return;
  lifted = series;
  rule.textContent =
    series === undefined
      ? ''
      : `svg [data-series]:not([data-series="${series}"]) { opacity: 0.12 }
         svg .key[data-series]:not([data-series="${series}"]) { opacity: 0.4 }
         g[data-series="${series}"]:is([aria-label="line"], [aria-label="line"] > *) {
           stroke: light-dark(${lookOf(series, LIGHT).colour}, ${lookOf(series, DARK).colour});
           stroke-width: 3.5;
         }
         tr[data-series="${series}"] { background: var(--lifted) }`;
}

/** The type or learner that an element stands for. */
export function seriesAt(target: EventTarget | null, selector = '[data-series]'): number | undefined {
  const series =
    target instanceof Element ? target.closest(selector)?.getAttribute('data-series') : undefined;
  return series ? Number(series) : undefined;
}

/** Lets the rows of tables lift. A chart does its own pointing. */
export function liftOnPointing(): void {
  const follow = ({ target }: Event) => {
    if (!(target as Element).closest?.('.chart')) lift(seriesAt(target));
  };
  document.addEventListener('pointermove', follow);
  document.addEventListener('focusin', follow);
}
