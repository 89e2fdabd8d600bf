import { describeBuyers } from '../../report/comparison-words.js';
import { report, type ReportOptions } from '../../report/report.js';
import { printable } from '../../support/text.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function reportAction(
  terminal: Terminal,
  paths: string | readonly string[],
  { json, ...options }: ReportOptions & JsonFlag,
): Promise<void> {
  const written = await report(paths, { ...options, ...terminal.reporting });
  terminal.output(written, { json }, ({ out, charts, sameBuyers }) =>
    [
      ...(sameBuyers === undefined ? [] : [describeBuyers(sameBuyers)]),
      ...[out, ...charts].map((file) => `Wrote ${printable(file)}`),
    ].join('\n'),
  );
}
