import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Weights } from '../protocol/fields.js';
import { exactSeed } from '../support/seed.js';
import { valueIn, valuesIn } from './set-values.js';

export interface JsonFlag {
  readonly json?: boolean;
}

export function number(text: string): number {
  const plain = text.trim().replaceAll('_', '');
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  throw new InvalidArgumentError('Give a number, such as 0.5, 1e6 or 1_000_000.');
}

export function listOf<T>(item: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((part) => item(part.trim()))];
}

function pair(text: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as name=value.');
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function weights(text: string): Weights {
  return text.includes('=') ? byName(text) : listOf(number)(text);
}

export function byName(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  return {
    ...earlier,
    ...Object.fromEntries(listOf(pair)(text).map(([name, value]) => [name, number(value)])),
  };
}

/** `--set path=value`, in YAML. For a sweep, `path=a,b` or `path=range(1,9)` gives a list of values to try. */
export function assignment(isList: boolean) {
  return (text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> => {
    const [path, value] = pair(text);
    if (Object.hasOwn(earlier, path)) throw new InvalidArgumentError(`Set ${path} only once.`);
    if (isList) return { ...earlier, [path]: valuesIn(value) };
    const seed = path === 'seed' ? exactSeed(value) : undefined;
    return { ...earlier, [path]: seed ?? valueIn(value) };
  };
}

function filter(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [column, value] = pair(text);
  return { ...earlier, [column]: [...(Object.hasOwn(earlier, column) ? earlier[column] : []), value] };
}

const ONE_SOURCE = {
  name: '<source>',
  description: 'a scenario file, a bundled scenario, a curves file or a log',
};

/** A command that takes a SOURCE, with the flags that change how it is read. */
export function sourceCommand(
  program: Command,
  name: string,
  description: string,
  takes = ONE_SOURCE,
): Command {
  return program
    .command(name)
    .description(description)
    .argument(takes.name, takes.description)
    .addOption(jsonFlag())
    .optionsGroup('For a curves file:')
    .option(
      '--sheet <names>',
      'the sheet of a workbook, by name or number; several, to read them all',
      listOf(String),
    )
    .option('--type-column <name>', 'the column that names the type')
    .option('--n-column <name>', 'the column of sample sizes')
    .option('--value-column <names>', 'the score column; several, to make each a type', listOf(String))
    .option('--where <column=value>', 'keep only matching rows; may be repeated', filter)
    .option('--average <columns>', 'columns that only tell repeated measurements apart', listOf(String))
    .option('--names <how>', 'keep: every name is a type; merge: case and punctuation do not count')
    .option('--scale-n <factor>', 'multiply every size: 1e6 for millions', number)
    .option('--percent', 'the scores run from 0 to 100')
    .option('--no-percent', 'the scores are not percentages, whatever the header says')
    .option('--error-rate', 'the scores are error rates')
    .option('--no-error-rate', 'the scores are not error rates, even if they fall')
    .option(
      '--rescale <worst,best>',
      'map scores in any unit onto 0 to 1, such as 900,0 for an error',
      listOf(number),
    )
    .option('--baseline <value>', 'subtract this from every value, such as chance accuracy', number)
    .option('--decimal <mark>', 'the decimal mark: . or ,')
    .option('--encoding <name>', "the file's encoding, if it is not Unicode")
    .optionsGroup('Options:')
    .option(
      '--size <count>',
      'how many data points are for sale (default: the largest measured size)',
      number,
    )
    .option('--extend', 'estimate the values past the measured sizes, by fitting each learning curve')
    .option('--no-extend', 'take the learning curves as flat past the measured sizes')
    .addOption(weightsFlag())
    .option('--budgets <list>', 'what a perfect model is worth to each type: lab=20000,hobbyist=500', byName)
    .option('--currency <name>', 'the budgets are money, such as USD, and may exceed 1')
    .option(
      '--margin <share>',
      'leave room in the prices for wrong valuations: 0.01 allows for an error of 1%',
      number,
    )
    .option('--tiers <count>', 'a price list may have at most this many steps', number)
    .option('--prices <kind>', 'the curves to choose among; see "datamarket list"')
    .option(
      '--epsilon <e>',
      'with a grid as --prices: how fine it is; smaller is finer (default: 1/sqrt(rounds))',
      number,
    )
    .option('--effort <factor>', 'how much work the planner may do (default: 1)', number)
    .option('--seed <seed>', 'the seed of all randomness');
}

/** The flags of a command that runs one learner for one horizon. */
export function withSingleRun(command: Command, learner = learnerFlag()): Command {
  return command
    .addOption(learner)
    .option('--rounds <count>', 'how many buyers come', number)
    .option(
      '--set <path=value>',
      'change any key of the scenario, such as learner.theta=0.01; may be repeated',
      assignment(false),
    );
}

export function learnerFlag(
  description = 'a built-in learner, or the file of a plug-in or a program',
): Option {
  return new Option('--learner <name>', `${description}; with parameters: 'tracking(window=50)'`);
}

export function weightsFlag(): Option {
  return new Option(
    '--weights <list>',
    'stochastic buyers with this mix: 2,3,5 or lab=1,hobbyist=3',
  ).argParser(weights);
}

export function jsonFlag(): Option {
  return new Option('--json', 'print the result as JSON');
}

export function timeLimitFlag(): Option {
  return new Option('--time-limit <seconds>', 'fail a run that takes longer (default: no limit)').argParser(
    number,
  );
}

export function forceFlag(): Option {
  return new Option('--force', 'replace the file if it exists');
}
