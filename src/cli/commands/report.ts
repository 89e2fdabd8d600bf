import type { Command } from 'commander';
import { report } from '../../index.js';
import type { ReportOptions } from '../../report/report.js';
import { printable } from '../../support/text.js';
import { forceFlag, jsonFlag } from '../flags.js';
import { output, terminal } from '../terminal.js';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('draw a run or a sweep as one HTML page that works offline')
    .argument('<log-or-folder>', "a log, or a sweep's folder")
    .option('--out <file>', 'the page (default: beside the log, or in the folder)')
    .option('--svg <folder>', 'also save each chart as SVG')
    .addOption(forceFlag())
    .addOption(jsonFlag())
    .action(async (path: string, flags: ReportOptions & { json?: boolean }) => {
      const written = await report(path, { ...flags, ...terminal.hooks });
      output(written, flags, ({ out, charts }) =>
        [out, ...charts].map((file) => `Wrote ${printable(file)}`).join('\n'),
      );
    });
}
