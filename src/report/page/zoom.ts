import type { Scale } from '@observablehq/plot';
import type { Stop, Tracks } from '../charts/chart.js';
import type { Span } from '../charts/view.js';
import { h } from './dom.js';

/** In pixels. A shorter drag is a click. */
const LEAST_DRAG = 8;

/** Shades the stretch that is dragged across, and gives it in whole units of `axis`, if the chart has one that zooms. */
export function onDrag(
  holder: HTMLElement,
  axis: () => Scale | undefined,
  zoomTo: (span: Span) => void,
): void {
  const shade = holder.appendChild(h('i', { class: 'dragged', hidden: '' }));
  let start: number | undefined;

  const pixelOf = ({ clientX }: PointerEvent) => clientX - holder.getBoundingClientRect().left;

  function draggedTo(event: PointerEvent): Span | undefined {
    if (start === undefined) return undefined;
    const [left, right] = (axis()?.range ?? []) as number[];
    const from = Math.max(left, Math.min(start, pixelOf(event)));
    const to = Math.min(right, Math.max(start, pixelOf(event)));
    return to - from >= LEAST_DRAG ? [from, to] : undefined;
  }

  holder.addEventListener('pointerdown', (event) => {
    if (event.button === 0 && axis()) start = pixelOf(event);
  });
  holder.addEventListener('pointermove', (event) => {
    const pixels = draggedTo(event);
    shade.hidden = !pixels;
    if (!pixels) return;
    // Not before now, since a captured pointer cannot click on a legend.
    holder.setPointerCapture(event.pointerId);
    Object.assign(shade.style, { left: `${pixels[0]}px`, width: `${pixels[1] - pixels[0]}px` });
  });
  for (const ending of ['pointerup', 'pointercancel', 'pointerleave'] as const) {
    holder.addEventListener(ending, (event) => {
      const [from, to] = draggedTo(event)?.map((pixel) => Number(axis()?.invert?.(pixel))) ?? [];
      start = undefined;
      shade.hidden = true;
      if (ending === 'pointerup' && from < to) zoomTo(wholeSpan(from, to));
    });
  }
}

function wholeSpan(from: number, to: number): Span {
  const least = Math.round(from);
  return [least, Math.max(least + 1, Math.round(to))];
}

/** The stops that lie in the span. One that reaches past an end is cut there. */
export function stopsWithin(stops: readonly Stop[], [least, most]: Span): Stop[] {
  return stops
    .filter(({ x, x2 = x }) => x2 >= least && x <= most)
    .map((stop) => ({ ...stop, x: Math.max(least, stop.x), x2: Math.min(most, stop.x2 ?? stop.x) }));
}

/** What the vertical axis must hold: 0 unless zoomed, and every stop that has a line into the span. */
export function heightsOf(tracks: Tracks, zoom: Span | undefined): number[] {
  const [least, most] = zoom ?? [-Infinity, Infinity];
  const drawn = tracks.flatMap((stops) =>
    stops.filter(({ x, x2 }, k) =>
      x2 === undefined
        ? (stops[k + 1]?.x ?? x) >= least && (stops[k - 1]?.x ?? x) <= most
        : x2 >= least && x <= most,
    ),
  );
  return [...(zoom ? [] : [0]), ...drawn.flatMap(({ y, band }) => band ?? y)];
}
