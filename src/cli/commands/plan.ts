import type { Command } from 'commander';
import { drawPlan, plan, type Plan } from '../../index.js';
import { grouped, plural, printable } from '../../support/text.js';
import { columns, describePrices, paragraphs, purchase } from '../describe.js';
import { assignment, forceFlag, number, sourceCommand, type CommonFlags } from '../flags.js';
import { output, terminal } from '../terminal.js';

export function addPlanCommand(program: Command): void {
  sourceCommand(program, 'plan', 'find the revenue-optimal price curve, with a proof')
    .option('--rounds <count>', "the horizon, which sets a grid's default epsilon", number)
    .option('--set <path=value>', 'any scenario key; may be repeated', assignment(false))
    .option('--out <file>', 'draw the curve, as .svg or .html')
    .addOption(forceFlag())
    .action(async (source: string, { out, ...flags }: CommonFlags & { out?: string }) => {
      const options = { ...flags, ...terminal.hooks };
      const result = await (out === undefined
        ? plan(source, options)
        : drawPlan(source, { ...options, out }));
      output(result, flags, describePlan);
      if (out !== undefined) terminal.note(`Drawn in ${out}`);
    });
}

function describePlan({ name, size, types, steps, prices, ...result }: Plan): string {
  const isGrid = prices.kind !== 'frontier';
  const proof = result.proven ? 'proven optimal' : 'not proven; raise --effort to narrow the gap';
  const figures = [
    [
      'Revenue per buyer',
      result.revenue.toFixed(6),
      isGrid ? `${(result.optimum - result.revenue).toFixed(6)} lost to the grid` : proof,
    ],
    ...(isGrid ? [['Best of all curves', result.optimum.toFixed(6), proof]] : []),
    ['Upper bound', result.upperBound.toFixed(6)],
    ['Best single price', result.flatRevenue.toFixed(6)],
  ];
  return paragraphs(
    `${printable(name)}: ${plural(size, 'data point')}, ${plural(types.length, 'type')}` +
      (isGrid ? `\nPrices: ${describePrices(prices)}` : ''),
    columns('lrl', figures),
    columns('rr', [['Up to', 'Price'], ...steps.map(({ upTo, price }) => [grouped(upTo), price.toFixed(6)])]),
    columns('lrrr', [
      ['Type', 'Weight', 'Buys', 'for'],
      ...types.map((type) => [type.name, type.weight.toFixed(3), ...purchase(type.amount, type.payment)]),
    ]),
  );
}
