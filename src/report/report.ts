import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { checkOutput, writeWhole } from '../support/files.js';
import type { Reporting } from '../scenario/types.js';
import type { AdviceData, PageData } from './data.js';
import { pageHtml } from './html.js';
import { runData, type Stretch } from './run-data.js';
import { sweepData } from './sweep-data.js';

export interface ReportOptions extends Reporting, Stretch {
  /** The page. Default: beside the log, or `report.html` in the sweep's folder. */
  readonly out?: string;
  /** A folder to save each chart in, as SVG. */
  readonly svg?: string;
  /** Replace files that exist. */
  readonly force?: boolean;
}

/** Writes one self-contained HTML page for a log or a sweep's folder. */
export async function report(
  path: string,
  options: ReportOptions = {},
): Promise<{ out: string; charts: string[] }> {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const { from, to } = options;
  const stretch = from === undefined && to === undefined ? '' : `-${from ?? 1}-${to ?? 'end'}`;
  if (isFolder && stretch)
    throw new InputError(
      '--from and --to are for a log. Drop them, or report one of the logs that --logs keeps.',
    );
  const out =
    options.out ??
    (isFolder ? join(path, 'report.html') : `${path.replace(/(\.jsonl)?(\.gz)?$/, '')}${stretch}.html`);
  if (!/\.html?$/i.test(out))
    throw new InputError(`--out: ${out} will be a page. End it in .html; for SVG use --svg.`);
  checkOutput(out, options.force);
  const data = isFolder ? sweepData(path) : await runData(path, options);
  const folder = options.svg;
  const charts =
    folder === undefined ? [] : (await svgFiles(data)).map(([name, text]) => [join(folder, name), text]);
  for (const [file] of charts) checkOutput(file, options.force);
  for (const [file, text] of [[out, pageHtml(data)], ...charts]) writeWhole(file, text);
  return { out, charts: charts.map(([file]) => file) };
}

export async function svgFiles(data: Exclude<PageData, AdviceData>): Promise<string[][]> {
  // Plot is heavy, and only SVG needs it outside the browser.
  const { chartsOf, toSvg } = await import('./svg.js');
  return [...chartsOf(data)].map(([name, chart]) => [name, toSvg(chart)]);
}
