import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../support/files.js';
import { csvCell } from '../support/text.js';
import type { SweepFolder } from './folder.js';
import type { Results, SweepRun } from './results.js';

const FIGURES = ['sales', 'revenue', 'benchmark', 'regret', 'expectedRegret'] as const;
const RIVALRY = ['buyerSurplus', 'monopolyShare'] as const;
const MONEY = ['currency', 'scale'] as const;

type CsvValue = Parameters<typeof csvCell>[0];

function line(values: readonly CsvValue[]): string {
  return `${values.map(csvCell).join(',')}\n`;
}

/** The tables that people open. They are made afresh from the runs' files. */
export function writeTables(folder: SweepFolder, results: Results): void {
  const { runs } = results;
  const keys = Object.keys(folder.manifest.cells[0].setting);
  const header = [
    'run',
    ...(results.overall ? ['source'] : []),
    'learner',
    'rounds',
    ...keys,
    'replicate',
    'seed',
  ];
  const asValue = (value: unknown) =>
    typeof value === 'object' ? JSON.stringify(value) : (value as CsvValue);
  const labels = ({ id, source, learner, rounds, setting, replicate, seed }: SweepRun) => [
    id,
    ...(results.overall ? [source] : []),
    learner,
    rounds,
    ...keys.map((key) => asValue(setting[key])),
    replicate,
    seed,
  ];

  const names = [
    ...FIGURES,
    ...(runs.some(({ rivals }) => rivals) ? RIVALRY : []),
    ...(runs.some(({ currency }) => currency) ? MONEY : []),
  ];
  const rows = runs.map((run) => line([...labels(run), ...names.map((name) => run[name])]));
  writeWhole(join(folder.path, 'runs.csv'), line([...header, ...names]) + rows.join(''));
  const portable = runs.map((run) => ({ ...run, log: run.log && `logs/${run.id}.jsonl` }));
  writeWhole(join(folder.path, 'results.json'), `${JSON.stringify({ ...results, runs: portable })}\n`);

  // Run by run, because all the curves together can be large.
  const curves = join(folder.path, 'curves.csv');
  const draft = `${curves}.tmp`;
  writeFileSync(draft, line([...header, 'round', 'regret', 'expectedRegret']));
  for (const run of runs) {
    const points = folder.read(run.id)?.curve ?? [];
    const lines = points.map(({ round, regret, expectedRegret }) =>
      line([...labels(run), round, regret, expectedRegret]),
    );
    appendFileSync(draft, lines.join(''));
  }
  renameSync(draft, curves);
}
