import { report, type ReportOptions } from '../../report/report.js';
import { printable } from '../../support/text.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function reportAction(
  terminal: Terminal,
  path: string,
  { json, ...options }: ReportOptions & JsonFlag,
): Promise<void> {
  const written = await report(path, { ...options, ...terminal.reporting });
  terminal.output(written, { json }, ({ out, charts }) =>
    [out, ...charts].map((file) => `Wrote ${printable(file)}`).join('\n'),
  );
}
