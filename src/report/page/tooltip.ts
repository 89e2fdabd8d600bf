import type { Scale } from '@observablehq/plot';
import type { Drawing, Stop, Tracks } from '../charts/chart.js';
import { h } from './dom.js';
import { lift, seriesAt } from './lift.js';

/** In pixels: how near the pointer must be to lift a series, and how far the tooltip stands from its stop. */
const LIFT_WITHIN = 24;
const GAP = 12;
const PAGE_STEP = 10;
/** A miss to the side counts as this many times one above or below, so that the pointer picks the round. */
const SIDEWAYS = 3;
/** A track of one stop is a row, and is picked by its height. */
const SIDEWAYS_OF_ROWS = 0.1;

function pixelOf(scale: Scale | undefined, value: number): number {
  return Number(scale?.apply(value)) + (scale?.bandwidth ?? 0) / 2;
}

/** Shows the figures behind a chart: at the stop nearest to the pointer, or at one that the arrow keys reach. */
export class Tooltip {
  readonly #tip = h('div', { class: 'tip', role: 'tooltip', 'aria-live': 'polite' });
  readonly #marker = h('i', { class: 'marker' });
  #drawing: Drawing | undefined;
  #findTracks: () => Tracks = () => [];
  #tracks: Tracks | undefined;
  #at: { track: number; stop: number; lifts: boolean } | undefined;

  constructor(private readonly holder: HTMLElement) {
    holder.append(this.#marker, this.#tip);
    holder.onpointermove = (event) => this.#point(event);
    holder.onpointerdown = (event) => this.#point(event);
    holder.onpointerleave = ({ pointerType }) => pointerType !== 'touch' && this.#hide();
    holder.onblur = () => this.#hide();
    holder.onfocus = () => holder.matches(':focus-visible') && this.#show(0, 0);
    holder.onkeydown = (event) => this.#press(event);
    this.#setVisible(false);
  }

  /** An open tooltip stays open when its chart is drawn again. */
  follow(drawing: Drawing, findTracks: () => Tracks): void {
    this.#drawing = drawing;
    this.#findTracks = findTracks;
    this.#tracks = undefined;
    if (this.#at) this.#show(this.#at.track, this.#at.stop, this.#at.lifts);
  }

  get #all(): Tracks {
    this.#tracks ??= this.#findTracks().filter((track) => track.length > 0);
    return this.#tracks;
  }

  /** Turns a stop into its box in the drawing's pixels. */
  #measurer() {
    const across = this.#drawing?.scale('x');
    const up = this.#drawing?.scale('y');
    return ({ x, y, x2 = x, y2 = y }: Stop) => ({
      left: pixelOf(across, x),
      right: pixelOf(across, x2),
      top: pixelOf(up, y2),
      bottom: pixelOf(up, y),
    });
  }

  #point({ target, clientX, clientY }: PointerEvent): void {
    const keyed = seriesAt(target, '.key');
    if (keyed !== undefined || !this.#drawing) {
      this.#hide();
      return lift(keyed);
    }
    const frame = this.#drawing.getBoundingClientRect();
    const x = clientX - frame.left;
    const y = clientY - frame.top;
    const boxOf = this.#measurer();
    let nearest = { track: 0, stop: 0, miss: Infinity, distance: Infinity };
    this.#all.forEach((stops, track) => {
      const sideways = stops.length > 1 ? SIDEWAYS : SIDEWAYS_OF_ROWS;
      stops.forEach((each, stop) => {
        const { left, right, top, bottom } = boxOf(each);
        const dx = Math.max(left - x, 0, x - right);
        const dy = Math.max(top - y, 0, y - bottom);
        const miss = Math.hypot(sideways * dx, dy);
        if (miss < nearest.miss) nearest = { track, stop, miss, distance: dy };
      });
    });
    this.#show(nearest.track, nearest.stop, nearest.distance <= LIFT_WITHIN);
  }

  #press(event: KeyboardEvent): void {
    if (event.key === 'Escape') return this.#hide();
    const { track, stop } = this.#at ?? { track: 0, stop: 0 };
    const along = event.shiftKey ? PAGE_STEP : 1;
    const moves: Partial<Record<string, () => void>> = {
      ArrowLeft: () => this.#show(track, stop - along),
      ArrowRight: () => this.#show(track, stop + along),
      Home: () => this.#show(track, 0),
      End: () => this.#show(track, Infinity),
      ArrowUp: () => this.#cross(track, stop, -1),
      ArrowDown: () => this.#cross(track, stop, 1),
    };
    if (!moves[event.key] || this.#all.length === 0) return;
    event.preventDefault();
    moves[event.key]?.();
  }

  /** Goes to the next track, at the same place along it. */
  #cross(track: number, stop: number, by: number): void {
    const all = this.#all;
    const next = (track + by + all.length) % all.length;
    const { x, x2 = x } = all[track][stop];
    const gaps = all[next].map((other) => Math.abs((other.x2 ?? other.x) - x2));
    this.#show(next, gaps.indexOf(Math.min(...gaps)));
  }

  #show(wantedTrack: number, wantedStop: number, lifts = true): void {
    const track = Math.min(wantedTrack, this.#all.length - 1);
    if (track < 0) return this.#hide();
    const stop = Math.max(0, Math.min(wantedStop, this.#all[track].length - 1));
    const shown = this.#all[track][stop];
    const [heading, ...rows] = shown.tip();
    this.#at = { track, stop, lifts };
    this.#tip.replaceChildren(
      h('strong', {}, heading),
      h('dl', {}, ...rows.flatMap(([label, value]) => [h('dt', {}, label), h('dd', {}, value)])),
    );
    this.#setVisible(true);
    const { left, right, top, bottom } = this.#measurer()(shown);
    this.#place((left + right) / 2, (top + bottom) / 2);
    lift(lifts ? shown.series : undefined);
  }

  /** Beside the stop, on the side with more room. Unless the chart has rows, it keeps to the far edge, clear of the lines. */
  #place(x: number, y: number): void {
    const { clientWidth, clientHeight } = this.holder;
    const { offsetWidth: width, offsetHeight: height } = this.#tip;
    const within = (value: number, most: number) => `${Math.max(0, Math.min(value, most))}px`;
    Object.assign(this.#marker.style, { left: `${x}px`, top: `${y}px` });
    this.#tip.style.left = within(x > clientWidth / 2 ? x - GAP - width : x + GAP, clientWidth - width);
    const up = this.#drawing?.scale('y');
    const range = up?.range as number[];
    const top = Math.min(...range);
    const bottom = Math.max(...range);
    const above = up?.invert ? top : y - GAP - height;
    const below = up?.invert ? bottom - GAP - height : y + GAP;
    this.#tip.style.top = within(y > (top + bottom) / 2 ? above : below, clientHeight - height);
  }

  #setVisible(isVisible: boolean): void {
    this.#tip.hidden = !isVisible;
    this.#marker.hidden = !isVisible;
  }

  #hide(): void {
    this.#at = undefined;
    this.#setVisible(false);
    lift(undefined);
  }
}
