import { drawPlan, type DrawPlanOptions } from '../../report/draw-plan.js';
import { describeTerms, planFigures, type ListFigures } from '../../report/plan-figures.js';
import { plan, type Plan } from '../../commands/plan.js';
import { plural, printable } from '../../support/text.js';
import { columns, paragraphs } from '../columns.js';
import { describeCurrency, describePrices } from '../describe.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function planAction(
  terminal: Terminal,
  source: string,
  { json, out, force, ...flags }: Partial<DrawPlanOptions> & JsonFlag,
): Promise<void> {
  const options = { ...flags, ...terminal.reporting };
  const result = await (out === undefined
    ? plan(source, options)
    : drawPlan(source, { ...options, out, force }));
  terminal.output(result, { json }, describePlan);
  if (out !== undefined) terminal.note(`${/\.csv$/i.test(out) ? 'Saved' : 'Drawn'} in ${out}`);
}

function describePlan(result: Plan): string {
  const { name, size, types, prices } = result;
  const { revenues, list, given, warnings } = planFigures(result);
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
    prices.kind !== 'frontier' && `Prices: ${describePrices(prices)}`,
    describeTerms(result),
  ];
  return paragraphs(
    heading.filter(Boolean).join('\n'),
    columns(
      'lrl',
      revenues.map(([, ...cells]) => cells),
    ),
    describeList(list),
    warnings.join('\n'),
    given && `Your list\n${describeList(given)}`,
  );
}
