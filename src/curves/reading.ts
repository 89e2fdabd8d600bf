import type { Point } from '../market/valuation.js';
import { sum } from '../market/weights.js';
import { plural, quote, quoteAll } from '../support/text.js';
import { ReadingNotes } from './notes.js';
import { layoutOf } from './layout.js';
import { measure, type Measured } from './measure.js';
import { onlyTypes, typesAmong } from './names.js';
import type { CurveOptions } from './options.js';
import { isPlausible } from './plausible.js';
import { withJoinedType } from './rows.js';
import { choiceOf } from './scores.js';
import type { Layout, Table } from './types.js';
import { extremesOf } from './series.js';
import { valuesOf } from './values.js';
import { isMeasure, labelOf } from './words.js';

const MOST_ALTERNATIVES = 3;

/** One way of reading a file. */
export interface Reading {
  /** Each type's values, in order of first appearance. A size comes once for each of its repeats. */
  readonly curves: Map<string, Point[]>;
  /** Which columns gave the types, the sizes and the scores. */
  readonly source: string;
  readonly notes: ReadingNotes;
  /** Whether the scores are those on the training data, which say little of what the data is worth. */
  readonly isTraining: boolean;
  readonly isPlausible: () => boolean;
}

/** Reads a table with these options, or throws a `Question`. */
export function readingOf(path: string, given: Table, options: CurveOptions): Reading {
  const table = withJoinedType(given, options.typeColumn);
  const notes = new ReadingNotes();
  notes.aside.push(...table.aside);
  const layout = layoutOf({ table, options, notes });
  const measured = measure(path, layout);
  const only = onlyTypes(measured.series, layout);
  const series = typesAmong(measured.series, layout, only);

  const measurements = sum(series.map(({ scores }) => sum([...scores.values()].map(({ length }) => length))));
  const points = sum(series.map(({ scores }) => scores.size));
  const repeats = layout.repeats.map((c) => table.columns[c].name);
  const over = repeats.length > 0 ? `, over ${quoteAll(repeats)}` : '';
  if (measurements === points) notes.leaveAside('column', repeats);
  else notes.averaged.push(`${plural(measurements, 'score')} into ${plural(points, 'point')}${over}`);

  const others = options.valueColumn === undefined ? layout.otherScores.slice(0, MOST_ALTERNATIVES) : [];
  const alternatives = others.map((group) => choiceOf([group]));
  const labels = labelsOf(layout);
  const scores = {
    ...measured,
    ...extremesOf(series),
    series,
    place: table.place,
    labels,
    only,
    alternatives,
  };
  const curves = valuesOf(scores, options, notes);
  const isTraining = [...labels, ...curves.keys()].some((label) => labelOf(label).split === 'train');
  const source = sourceOf(layout, measured, curves.size);
  return { curves, source, notes, isTraining, isPlausible: () => isPlausible(series, labels, layout) };
}

/** The headers of the scores, and each cell that names one metric for all rows. */
function labelsOf({ table, rows, scores, n }: Layout): string[] {
  const metrics = [...table.columns.keys()].flatMap((c) => {
    const cell = rows[0].cells[c];
    return c !== n && isMeasure(labelOf(cell)) && rows.every(({ cells }) => cells[c] === cell) ? cell : [];
  });
  return [...scores.map(({ name }) => name), ...metrics];
}

function sourceOf(
  { table, options, n, type, scores }: Layout,
  { isPercent }: Measured,
  types: number,
): string {
  const { rescale, errorRate, baseline, scaleN } = options;
  const named = (c: number) =>
    table.columns[c].isTitle ? 'the titles' : quote(table.columns[c].alias ?? table.columns[c].name);
  const columns = quoteAll(scores.flatMap((group) => group.columns).map((c) => table.columns[c].name));
  const changes = [
    isPercent && 'in percent',
    rescale ? `with ${rescale[0]} as 0 and ${rescale[1]} as 1` : errorRate && 'as error rates',
    baseline && `less ${baseline}`,
  ];
  return [
    type === undefined
      ? `${plural(types, 'type')}${types > 1 ? ', one for each score' : ''}`
      : `${plural(types, 'type')} from ${named(type)}`,
    `sizes from ${table.isAcross ? 'the header' : named(n)}${scaleN === undefined ? '' : ` times ${scaleN}`}`,
    [`scores from ${table.isAcross ? 'the cells below it' : columns}`, ...changes].filter(Boolean).join(', '),
  ].join('; ');
}
