import { isAbsolute } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { check, type Checked, type CheckOptions } from '../../commands/check.js';
import { init, type InitOptions } from '../../scenario/init.js';
import { list, type Entry } from '../../scenario/list.js';
import { LEARNER_GROUPS } from '../../protocol/descriptors.js';
import { showPrice } from '../../market/money.js';
import { describeDepartures } from '../../simulation/departures.js';
import { WHICH_LEARNER } from '../../simulation/recommendation.js';
import { grouped, plural, printable, shellWord } from '../../support/text.js';
import { columns, lines, paragraphs } from '../columns.js';
import { describeCurrency, describePrices } from '../describe.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

const MOST_POINTS_SHOWN = 6;
const ABOUT_THE_QUOTES =
  '--tier-columns small=100,medium=1000,full=60000 --size 60000 --extend --baseline 0.1 --currency USD';
const VALUE_DECIMALS = 4;

export function initAction(terminal: Terminal, folder: string, flags: InitOptions & JsonFlag): void {
  const files = init(folder, flags);
  terminal.output({ files }, flags, () =>
    [...files.map((file) => `Wrote ${file}`), whatToTry(files, flags)].map(printable).join('\n'),
  );
}

function whatToTry([first, second]: readonly string[], { quotes, python }: InitOptions): string {
  if (quotes)
    return `The quotes are simulated. Try: datamarket advise ${shellWord(first)} --sales ${shellWord(second)} ${ABOUT_THE_QUOTES}`;
  if (python)
    return `Run it with: datamarket run three-tiers --rounds 10000 --learner ${shellWord(isAbsolute(first) ? first : `./${first}`)}`;
  return `Run it with: datamarket run ${shellWord(first)}`;
}

export function listAction(terminal: Terminal, flags: JsonFlag): void {
  terminal.output(list(), flags, describeList);
}

export async function checkAction(
  terminal: Terminal,
  source: string,
  { json, ...options }: CheckOptions & JsonFlag,
): Promise<void> {
  const checked = await check(source, { ...options, ...terminal.reporting });
  // A timer or a rejection from a plug-in's trial needs a moment to show.
  await setTimeout(1);
  terminal.output(checked, { json }, describeChecked);
}

function describeList(catalogue: ReturnType<typeof list>): string {
  const section = (title: string, entries: readonly Entry[]) => {
    const rows = entries.map(({ name, description, options }) => [
      name.padEnd(16),
      options.length > 0 ? `${description} [${options.join(', ')}]` : description,
    ]);
    return `${title}\n${columns('ll', rows)}`;
  };
  const learners = Object.entries(LEARNER_GROUPS).map(([name, title]) =>
    section(
      ` ${title}`,
      catalogue.learners.filter(({ group }) => group === name),
    ),
  );
  return paragraphs(
    ['Learners (--learner)', ` ${WHICH_LEARNER}`, ...learners].join('\n'),
    section('Prices (--prices)', catalogue.prices),
    section('Buyers (buyers.kind)', catalogue.buyers),
    section('Behaviours (behaviour.kind)', catalogue.behaviours),
    section('Bundled scenarios', catalogue.scenarios),
    'A grid is a fixed set of curves with rounded amounts and prices; epsilon says how fine it is.\n' +
      "Options in brackets are scenario keys. As flags: --set learner.theta=0.01, or --learner 'ftpl(theta=0.01)'\n" +
      'A learner may also be a file of your own: a module, a Python file or any other program.\n' +
      'To rank learners on two sets of the scenarios: datamarket sweep suite wide-suite --learner guarded,ucb,./mine.ts',
  );
}

/** Each table's points. A long one shows its first and its last. */
function describePoints(types: Checked['types']): string {
  const rows = types.flatMap(({ name, table }) => {
    if (!table) return [];
    const cellsOf = (from?: number, to?: number) =>
      table.slice(from, to).map(([n, value]) => `${grouped(n)}: ${Number(value.toPrecision(4))}`);
    const half = MOST_POINTS_SHOWN / 2;
    const cells =
      table.length > MOST_POINTS_SHOWN ? [...cellsOf(0, half), '...', ...cellsOf(-half)] : cellsOf();
    return [[name, ...cells]];
  });
  if (rows.length === 0) return '';
  const isCut = types.some(({ points = 0 }) => points > MOST_POINTS_SHOWN);
  return `Points as read (n: value)${isCut ? '; --json and --out give them all' : ''}\n${columns('l'.repeat(MOST_POINTS_SHOWN + 2), rows)}`;
}

/** Each extended table's fit, at a middle size and at the market's. */
function describeExtensions(types: Checked['types']): string {
  const rows = types.flatMap(({ name, extension = [] }) => {
    const shown = new Set([(extension.length - 1) >> 1, extension.length - 1]);
    return extension
      .filter((_, k) => shown.has(k))
      .map(([n, value, low, high], k) => [
        k === 0 ? name : '',
        grouped(n),
        value.toFixed(VALUE_DECIMALS),
        `${low.toFixed(VALUE_DECIMALS)} to ${high.toFixed(VALUE_DECIMALS)}`,
      ]);
  });
  if (rows.length === 0) return '';
  return `Fitted, not measured; --json gives more sizes\n${columns('lrrl', [['Type', 'n', 'Value', '90% band'], ...rows])}`;
}

function describeChecked(checked: Checked): string {
  const { name, size, types, buyers, learner, prices, rounds } = checked;
  const rows = types.map(({ name: type, points, extension, budget, value }) => [
    type,
    points === undefined
      ? 'power law'
      : `${plural(points, 'measured point')}${extension ? ', then fitted' : ''}`,
    checked.scale ? showPrice(budget, checked) : String(budget),
    checked.scale ? showPrice(value, checked) : value.toFixed(VALUE_DECIMALS),
  ]);
  return paragraphs(
    lines(
      printable(
        `${name} is valid: ${plural(size, 'data point')}, ${plural(rounds, 'round')}, ${buyers} buyers, learner ${learner}${checked.rivals ? ` against ${checked.rivals.join(', ')}` : ''}${describeCurrency(checked)}`,
      ),
      describePrices(prices),
    ),
    columns('llrr', [['Type', 'Valuation', 'Budget', 'Value of all the data'], ...rows]),
    describePoints(types),
    describeExtensions(types),
    lines(...describeDepartures(checked)),
  );
}
