import { planAndShow, type DrawPlanOptions } from '../../report/draw-plan.js';
import { describeTerms, planFigures, type ListFigures } from '../../report/plan-figures.js';
import type { Plan } from '../../commands/plan.js';
import { plural, printable } from '../../support/text.js';
import { columns, lines, paragraphs } from '../columns.js';
import { describeCurrency, describePrices } from '../describe.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function planAction(
  terminal: Terminal,
  source: string,
  { json, ...options }: Partial<DrawPlanOptions> & JsonFlag,
): Promise<void> {
  const { out } = options;
  const { plan, shown } = await planAndShow(source, { ...options, ...terminal.reporting });
  terminal.output(plan, { json }, () => describePlan(shown));
  if (out !== undefined) terminal.note(`${/\.csv$/i.test(out) ? 'Saved' : 'Drawn'} in ${out}`);
}

function describePlan(result: Plan): string {
  const { name, size, types, prices } = result;
  const { verdict, revenues, list, given, warnings } = planFigures(result);
  const others = revenues.map(([, ...cells]) => cells);
  const describeList = ({ steps, headings, purchases }: ListFigures) =>
    paragraphs(
      columns('rr', [['Up to', 'Price'], ...steps]),
      columns(`lr${'r'.repeat(headings.length)}`, [
        ['Type', 'Weight', ...headings],
        ...types.map((type, k) => [type.name, type.weight.toFixed(3), ...purchases[k]]),
      ]),
    );
  const heading = [
    printable(
      `${name}: ${plural(size, 'data point')}, ${plural(types.length, 'type')}${result.spreads ? ' whose budgets vary' : ''}${describeCurrency(result)}`,
    ),
    prices.kind !== 'frontier' && describePrices(prices),
    describeTerms(result),
  ];
  return paragraphs(
    verdict,
    lines(...heading),
    describeList(list),
    others.length > 0 && `To compare, per buyer\n${columns('lrl', others)}`,
    warnings.join('\n'),
    given && `Your list\n${describeList(given)}`,
  );
}
