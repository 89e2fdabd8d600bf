import { DARK, LIGHT, lookOf } from '../charts/theme.js';
import { hidden } from './hiding.js';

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

export function button(
  label: string,
  onclick: () => void,
  attributes: Record<string, string> = {},
): HTMLElement {
  return Object.assign(h('button', { type: 'button', ...attributes }, label), { onclick });
}

export function figures(
  entries: readonly (readonly [id: string, label: string, value: string])[],
): HTMLElement {
  const items = entries.map(([id, label, value]) => h('div', {}, h('dt', {}, label), h('dd', { id }, value)));
  return h('dl', { class: 'figures' }, ...items);
}

export function pair(...children: Child[]): HTMLElement {
  return h('div', { class: 'pair' }, ...children);
}

export function column(...children: Child[]): HTMLElement {
  return h('div', { class: 'column' }, ...children);
}

export function titled(title: string, ...children: Child[]): HTMLElement {
  return h('div', {}, h('h2', {}, title), ...children);
}

/** The first cell of each row is its heading. It scrolls sideways where the page is narrow. */
export function table(caption: string, headings: readonly string[], rows: readonly Child[][]): HTMLElement {
  const head = h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)));
  const body = h('tbody');
  for (const [first, ...rest] of rows) {
    const series = first instanceof HTMLElement ? first.dataset.series : undefined;
    const cells = rest.map((cell) => h('td', {}, cell));
    body.append(h('tr', series ? { 'data-series': series } : {}, h('th', { scope: 'row' }, first), ...cells));
  }
  const attributes = { class: 'scrolls', role: 'group', 'aria-label': caption, tabindex: '0' };
  return h('div', attributes, h('table', {}, h('thead', {}, head), body));
}

/** The name of a type or a learner, with its colour. Pointing at it, or the focus, lifts it, and a click hides it. */
export function swatched(series: number, label: string): HTMLElement {
  const style = `--light: ${lookOf(series, LIGHT).colour}; --dark: ${lookOf(series, DARK).colour}`;
  return h(
    'button',
    {
      type: 'button',
      class: 'name',
      'data-series': String(series),
      'aria-pressed': String(hidden.has(series)),
      title: 'Hide or show in the charts',
    },
    h('i', { class: 'swatch', style }),
    label,
  );
}
