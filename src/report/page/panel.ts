import type { Chart, Drawing, Tracks } from '../charts/chart.js';
import { DARK, LIGHT, type Theme } from '../charts/theme.js';
import { isHidden, type Span, type View } from '../charts/view.js';
import { button, h } from './dom.js';
import { hidden, HIDING_EVENT } from './hiding.js';
import { savePng, saveSvg } from './save.js';
import { Tooltip } from './tooltip.js';
import { heightsOf, onDrag, stopsWithin } from './zoom.js';

const NARROWEST = 260;
/** Of a chart that is saved or printed. It is always light, since it is meant for paper. */
const PAPER_WIDTH = 640;

const dark = matchMedia('(prefers-color-scheme: dark)');

/** A place for a chart, which fits itself to its width and to the system's colours, and keeps the reader's view of it. */
export class Panel {
  readonly element: HTMLElement;
  readonly #title = h('h2');
  readonly #holder = h('div', { class: 'chart', role: 'application', tabindex: '0' });
  readonly #tooltip = new Tooltip(this.#holder);
  readonly #resetButton = button('Reset zoom', () => this.zoomTo(undefined));
  readonly #logButton = button('Log scale', () => this.#toggleLog());
  #chart: Chart | undefined;
  #drawing: Drawing | undefined;
  #width = 0;
  #zoom: Span | undefined;
  #isLog = false;

  constructor() {
    const buttons = [
      this.#resetButton,
      this.#logButton,
      button('Save SVG', () => this.#save(saveSvg)),
      button('Save PNG', () => this.#save(savePng)),
    ];
    this.element = h('figure', {}, h('figcaption', {}, this.#title, h('div', {}, ...buttons)), this.#holder);
    onDrag(
      this.#holder,
      () => (this.#chart?.zooms ? this.#drawing?.scale('x') : undefined),
      (span) => this.zoomTo(span),
    );
    const redraw = () => this.#redraw();
    this.#holder.ondblclick = () => this.zoomTo(undefined);
    dark.addEventListener('change', redraw);
    window.addEventListener(HIDING_EVENT, redraw);
    window.addEventListener('beforeprint', () => this.#redraw(PAPER_WIDTH, LIGHT));
    window.addEventListener('afterprint', redraw);
    // On the next frame, because drawing changes the height that is being observed.
    new ResizeObserver(() =>
      requestAnimationFrame(() => this.#holder.clientWidth !== this.#width && redraw()),
    ).observe(this.#holder);
  }

  show(chart: Chart): void {
    this.#chart = chart;
    this.element.id = `chart-${chart.name}`;
    this.#title.textContent = chart.title;
    this.#holder.setAttribute('aria-label', `${chart.title}. The arrow keys read its values.`);
    this.#holder.classList.toggle('zooms', chart.zooms === true);
    this.#logButton.hidden = !chart.zooms;
    this.#redraw();
  }

  zoomTo(span: Span | undefined): void {
    if (span === this.#zoom) return;
    this.#zoom = span;
    this.#redraw();
  }

  #toggleLog(): void {
    this.#isLog = !this.#isLog;
    this.#redraw();
  }

  #redraw(width = this.#holder.clientWidth, theme = dark.matches ? DARK : LIGHT): void {
    const chart = this.#chart;
    const zoom = this.#zoom;
    if (!chart) return;
    this.#width = width;
    this.#resetButton.hidden = !zoom;
    this.#logButton.setAttribute('aria-pressed', String(this.#isLog));
    const drawing = this.#draw(chart, Math.max(NARROWEST, width), theme);
    drawing.setAttribute('aria-hidden', 'true');
    if (this.#drawing) this.#drawing.replaceWith(drawing);
    else this.#holder.prepend(drawing);
    this.#drawing = drawing;
    this.#tooltip.follow(drawing, () =>
      shownTracks(chart).map((stops) => (zoom ? stopsWithin(stops, zoom) : stops)),
    );
  }

  #draw(chart: Chart, width: number, theme: Theme): Drawing {
    const zoom = this.#zoom;
    const isLog = this.#isLog;
    const isChanged = chart.zooms && (zoom || isLog || hidden.size > 0);
    const view: View = isChanged
      ? { hidden, zoom, isLog, heights: heightsOf(shownTracks(chart), zoom) }
      : { hidden };
    return chart.draw({ document, width, theme, view });
  }

  #save(save: (drawing: Drawing, name: string) => void): void {
    if (this.#chart) save(this.#draw(this.#chart, PAPER_WIDTH, LIGHT), this.#chart.name);
  }
}

function shownTracks(chart: Chart): Tracks {
  return chart.tracks().map((stops) => stops.filter(({ series }) => !isHidden({ hidden }, series)));
}
