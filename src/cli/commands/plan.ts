import type { Command } from 'commander';
import { drawPlan, plan, type Plan } from '../../index.js';
import { describeTerms, planFigures } from '../../report/plan-figures.js';
import { plural, printable } from '../../support/text.js';
import { columns, describeCurrency, describePrices, paragraphs } from '../describe.js';
import { assignment, forceFlag, number, sourceCommand, type CommonFlags } from '../flags.js';
import { output, terminal } from '../terminal.js';

export function addPlanCommand(program: Command): void {
  sourceCommand(program, 'plan', 'find the revenue-optimal price curve, with a proof')
    .option('--rounds <count>', "the horizon, which sets a grid's default epsilon", number)
    .option('--set <path=value>', 'any scenario key; may be repeated', assignment(false))
    .option('--round-prices <unit>', 'prices are multiples of this, in the currency if there is one', number)
    .option('--round-amounts <unit>', 'steps end at multiples of this', number)
    .option('--out <file>', 'save the price list as .csv, or draw it as .svg or .html')
    .addOption(forceFlag())
    .action(async (source: string, { out, ...flags }: CommonFlags & { out?: string }) => {
      const options = { ...flags, ...terminal.hooks };
      const result = await (out === undefined
        ? plan(source, options)
        : drawPlan(source, { ...options, out }));
      output(result, flags, describePlan);
      if (out !== undefined) terminal.note(`${/\.csv$/i.test(out) ? 'Saved' : 'Drawn'} in ${out}`);
    });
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
