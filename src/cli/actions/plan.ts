import { drawPlan } from '../../report/draw-plan.js';
import { describeTerms, planFigures } from '../../report/plan-figures.js';
import { plan, type Plan } from '../../commands/plan.js';
import { plural, printable } from '../../support/text.js';
import { columns, describeCurrency, describePrices, paragraphs } from '../describe.js';
import type { CommonFlags } from '../flags.js';
import { output, terminal } from '../terminal.js';

export async function planAction(
  source: string,
  { out, ...flags }: CommonFlags & { out?: string },
): Promise<void> {
  const options = { ...flags, ...terminal.hooks };
  const result = await (out === undefined ? plan(source, options) : drawPlan(source, { ...options, out }));
  output(result, flags, describePlan);
  if (out !== undefined) terminal.note(`${/\.csv$/i.test(out) ? 'Saved' : 'Drawn'} in ${out}`);
}

function describePlan(result: Plan): string {
  const { name, size, types, prices } = result;
  const { revenues, list, purchases, warning } = planFigures(result);
  const heading = [
    printable(
      `${name}: ${plural(size, 'data point')}, ${plural(types.length, 'type')}${describeCurrency(result)}`,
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
    columns('rr', [['Up to', 'Price'], ...list]),
    columns('lrrr', [
      ['Type', 'Weight', 'Buys', 'for'],
      ...types.map((type, k) => [type.name, type.weight.toFixed(3), ...purchases[k]]),
    ]),
    warning,
  );
}
