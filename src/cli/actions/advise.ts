import type { Advice } from '../../commands/advise/types.js';
import { adviceFigures, type Table } from '../../report/advice-figures.js';
import { advise, type SavedAdviceOptions } from '../../report/advise.js';
import { printable } from '../../support/text.js';
import { columns, paragraphs } from '../columns.js';
import { describeCurrency } from '../describe.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function adviseAction(
  terminal: Terminal,
  source: string,
  { json, ...options }: SavedAdviceOptions & JsonFlag,
): Promise<void> {
  const advice = await advise(source, { ...options, ...terminal.reporting });
  terminal.output(advice, { json }, describeAdvice);
  if (json) for (const warning of advice.warnings) terminal.note(warning);
  for (const path of [options.out ?? []].flat()) terminal.note(`Saved ${path}`);
}

function describeAdvice(advice: Advice): string {
  const { verdict, basis, current, warnings, list, trial, revenues, types, purchases, fit } =
    adviceFigures(advice);
  const tabled = ({ headings, rows }: Table, first = 'l') =>
    columns(first.padEnd(headings.length, 'r'), [headings, ...rows]);
  return paragraphs(
    verdict,
    printable(`${advice.name}: advice from ${basis}${describeCurrency(advice)}; seed ${advice.seed}`),
    tabled(list, 'r'),
    warnings.map((warning) => `Warning: ${warning}`).join('\n'),
    current,
    tabled(revenues),
    `To learn more, try this bolder list on some buyers\n${tabled(trial, 'r')}`,
    `Who the buyers seem to be\n${tabled(types)}`,
    `What they would buy from the advised list\n${tabled(purchases)}`,
    `How well the model explains the history\n${tabled(fit)}`,
  );
}
