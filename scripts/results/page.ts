import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { lookOf } from '../../dist/src/report/charts/theme.js';
import { logEstimates } from '../../dist/src/report/charts/estimates.js';
import { toSvg } from '../../dist/src/report/svg.js';
import type { Estimate } from '../../dist/src/support/statistics.js';
import { grouped } from '../../dist/src/support/text.js';

const PAGE = 'docs/background/results.md';

export interface Line {
  readonly label: string;
  readonly points: readonly (Estimate & { readonly x: number })[];
}

export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = headings.map((_, column) => (column === 0 ? '---' : '--:'));
  return [headings, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Writes a plot, and returns the Markdown that shows it. */
export function plot(
  name: string,
  title: string,
  lines: readonly Line[],
  axes: Parameters<typeof logEstimates>[2],
): string {
  const series = lines.map((line, index) => ({ ...line, ...lookOf(index) }));
  writeFileSync(
    `docs/images/${name}.svg`,
    toSvg({ draw: (canvas) => logEstimates(canvas, series, axes) }, 600),
  );
  return `![${title}](../images/${name}.svg)`;
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` on the page. */
export async function fill(name: string, ...parts: string[]): Promise<void> {
  const [before, , after] = readFileSync(PAGE, 'utf8').split(new RegExp(`<!-- /?${name} -->`));
  const text = `${before}<!-- ${name} -->\n\n${parts.join('\n\n')}\n\n<!-- /${name} -->${after}`;
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  console.log(`Filled in ${name}.`);
}

/** A plot against the rounds. Only a line that rises at every step has a rate of growth, so only its name gets a slope. */
export function plotOverRounds(name: string, title: string, lines: readonly Line[]): string {
  const rises = ({ points }: Line) => points.every(({ mean }, k) => mean > (points[k - 1]?.mean ?? 0));
  const named = lines.map((line) =>
    rises(line) ? { ...line, label: `${line.label}, slope ${slope(line)}` } : line,
  );
  return plot(name, title, named, { x: 'Rounds, T', y: 'Expected regret' });
}

/**
 * The least-squares slope of ln(mean) on ln(x). Each point has its own seeds, so their relative margins
 * add in quadrature.
 */
function slope({ points }: Line): string {
  const centre = points.reduce((total, { x }) => total + Math.log(x), 0) / points.length;
  const offsets = points.map(({ x }) => Math.log(x) - centre);
  const spread = offsets.reduce((total, offset) => total + offset ** 2, 0);
  const value = points.reduce((total, { mean }, k) => total + offsets[k] * Math.log(mean), 0) / spread;
  const margin =
    Math.hypot(...points.map(({ mean, ci95 }, k) => (offsets[k] * ((ci95?.[1] ?? mean) - mean)) / mean)) /
    spread;
  return margin > 0
    ? `${grouped(value, 2)} ± ${grouped(Math.ceil(100 * margin) / 100, 2)}`
    : grouped(value, 2);
}
