import { verdictOf } from '../../report/comparison-words.js';
import { writeReport, type ReportOptions } from '../../report/report.js';
import { printable } from '../../support/text.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function reportAction(
  terminal: Terminal,
  paths: string | readonly string[],
  { json, ...options }: ReportOptions & JsonFlag,
): Promise<void> {
  const { reported, data } = await writeReport(paths, { ...options, ...terminal.reporting });
  terminal.output(reported, { json }, ({ out, charts }) =>
    [
      ...(data.kind === 'comparison' ? [verdictOf(data)] : []),
      ...[out, ...charts].map((file) => `Wrote ${printable(file)}`),
    ].join('\n'),
  );
}
