import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../support/errors.js';
import { checkOutput, writeWhole } from '../support/files.js';
import type { Reporting } from '../scenario/types.js';
import { checkLogs, comparisonData } from './comparison-data.js';
import { metSameBuyers } from './comparison-words.js';
import type { AdviceData, PageData } from './data.js';
import { pageHtml } from './html.js';
import { runData, type Stretch } from './run-data.js';
import { sweepData } from './sweep-data.js';

export interface ReportOptions extends Reporting, Stretch {
  /** The page. Default: beside the (first) log, or `report.html` in the sweep's folder. */
  readonly out?: string;
  /** A folder to save each chart in, as SVG. */
  readonly svg?: string;
  /** Replace files that exist. */
  readonly force?: boolean;
}

export interface Reported {
  readonly out: string;
  readonly charts: string[];
  /** For several logs: whether all the runs met the same buyers in every round that is shown. */
  readonly sameBuyers?: boolean;
}

/** Writes one self-contained HTML page for a log, a sweep's folder, or several logs to compare. */
export async function report(
  source: string | readonly string[],
  options: ReportOptions = {},
): Promise<Reported> {
  return (await writeReport(source, options)).reported;
}

/** Also gives what the page is drawn from. */
export async function writeReport(
  source: string | readonly string[],
  options: ReportOptions,
): Promise<{ reported: Reported; data: PageData }> {
  const paths = [source].flat();
  const [path] = paths;
  const isComparison = paths.length !== 1;
  if (isComparison) checkLogs(paths);
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const { from, to } = options;
  const stretch = from === undefined && to === undefined ? '' : `-${from ?? 1}-${to ?? 'end'}`;
  if (isFolder && stretch)
    throw new InputError(
      '--from and --to are for a log. Drop them, or report one of the logs that --logs keeps.',
    );
  const out = options.out ?? (isFolder ? join(path, 'report.html') : `${pageStem(paths)}${stretch}.html`);
  if (!/\.html?$/i.test(out))
    throw new InputError(`--out: ${out} will be a page. End it in .html; for SVG use --svg.`);
  checkOutput(out, options.force);
  const data = isFolder
    ? sweepData(path)
    : await (isComparison ? comparisonData(paths, options) : runData(path, options));
  const folder = options.svg;
  const charts =
    folder === undefined ? [] : (await svgFiles(data)).map(([name, text]) => [join(folder, name), text]);
  for (const [file] of charts) checkOutput(file, options.force);
  for (const [file, text] of [[out, pageHtml(data)], ...charts]) writeWhole(file, text);
  const reported = {
    out,
    charts: charts.map(([file]) => file),
    ...(data.kind === 'comparison' && { sameBuyers: metSameBuyers(data) }),
  };
  return { reported, data };
}

/** Beside the first log: "a", "a-vs-b" or "a-vs-2-others". */
function pageStem(logs: readonly string[]): string {
  const [first, ...others] = logs.map((log) => log.replace(/(\.jsonl)?(\.gz)?$/, ''));
  if (others.length === 0) return first;
  return `${first}-vs-${others.length === 1 ? basename(others[0]) : `${others.length}-others`}`;
}

export async function svgFiles(data: Exclude<PageData, AdviceData>): Promise<string[][]> {
  // Plot is heavy, and only SVG needs it outside the browser.
  const { chartsOf, toSvg } = await import('./svg.js');
  return [...chartsOf(data)].map(([name, chart]) => [name, toSvg(chart)]);
}
