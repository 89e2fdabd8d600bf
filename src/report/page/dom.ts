import type { Chart } from '../charts/chart.js';

type Child = Node | string | false | undefined;

/** An element. Strings become text nodes, so no name can ever become markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function figures(
  entries: readonly (readonly [id: string, label: string, value: string])[],
): HTMLElement {
  const items = entries.map(([id, label, value]) => h('div', {}, h('dt', {}, label), h('dd', { id }, value)));
  return h('dl', { class: 'figures' }, ...items);
}

/** The first cell of each row is its heading. It scrolls sideways where the page is narrow. */
export function table(caption: string, headings: readonly string[], rows: readonly Child[][]): HTMLElement {
  const head = h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)));
  const body = rows.map(([first, ...rest]) =>
    h('tr', {}, h('th', { scope: 'row' }, first), ...rest.map((c) => h('td', {}, c))),
  );
  const attributes = { class: 'scrolls', role: 'group', 'aria-label': caption, tabindex: '0' };
  return h('div', attributes, h('table', {}, h('thead', {}, head), h('tbody', {}, ...body)));
}

export function swatched(colour: string, label: string): HTMLElement {
  return h('span', {}, h('i', { class: 'swatch', style: `background: ${colour}` }), label);
}

/** A place for a chart, which fits itself to its width and can be saved. */
export class Panel {
  readonly element: HTMLElement;
  readonly #title = h('h2');
  readonly #holder = h('div', { class: 'chart', role: 'img' });
  #chart: Chart | undefined;
  #width = 0;

  constructor() {
    const save = h('button', { type: 'button' }, 'Save SVG');
    save.onclick = () => this.#save();
    this.element = h('figure', {}, h('figcaption', {}, this.#title, save), this.#holder);
    // On the next frame, because drawing changes the height that is being observed.
    new ResizeObserver(() =>
      requestAnimationFrame(() => {
        if (this.#chart && this.#holder.clientWidth !== this.#width) this.show(this.#chart);
      }),
    ).observe(this.#holder);
  }

  show(chart: Chart): void {
    this.#chart = chart;
    this.#width = this.#holder.clientWidth;
    this.element.id = `chart-${chart.name}`;
    this.#title.textContent = chart.title;
    this.#holder.setAttribute('aria-label', chart.title);
    this.#holder.replaceChildren(chart.draw({ document, width: Math.max(260, this.#width) }));
  }

  #save(): void {
    if (!this.#chart) return;
    const text = new XMLSerializer().serializeToString(this.#chart.draw({ document, width: 640 }));
    const href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
    h('a', { href, download: `${this.#chart.name}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  }
}
