import { bestBy } from '../market/weights.js';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { grouped, quote } from '../support/text.js';
import { cellOf, type Grid } from './grid.js';

/** One row, as the names of its columns with their values. */
type Fields = readonly (readonly [string, unknown])[];

/** JSON leaves open what a row is, and may name no columns. The caller knows both. */
export interface JsonNames {
  /** Whether a field tells rows apart, and what such a field is called where it is only an object's key. */
  readonly isKey: (name: string) => boolean;
  readonly key: string;
  /** Whether a field is what a row reports. */
  readonly isValue: (name: string) => boolean;
  /** The names of a list and the matrices after it, in order. */
  readonly tuple: readonly string[];
  /** The columns of rows without a header, by the types of their cells. */
  readonly byShape: Partial<Record<string, string[]>>;
}

const TEXT_OR_NOT_FINITE = /"(?:[^"\\]+|\\.)*"|-?\b(?:NaN|Infinity)\b/g;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isNumberKey = (key: string) => /^\d+(\.\d+)?$/.test(key);
const isKeyedByNumbers = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && Object.keys(value).length > 0 && Object.keys(value).every(isNumberKey);
const isRecords = (value: unknown) => Array.isArray(value) && value.length > 0 && value.every(isObject);
const isMatrix = (value: unknown): value is unknown[][] =>
  Array.isArray(value) && value.length > 0 && value.every(Array.isArray);

export function isJson(text: string): boolean {
  return /^\s*(\{\s*"|\[\s*[[{])/.test(text);
}

/** JSON, or one JSON value on each line. Python writes NaN for what was not measured. */
export function parseLoosely(path: string, text: string): unknown {
  const standard = /NaN|Infinity/.test(text)
    ? text.replace(TEXT_OR_NOT_FINITE, (found) =>
        found.startsWith('"') ? found : found.endsWith('NaN') ? 'null' : `"${found}"`,
      )
    : text;
  try {
    return JSON.parse(standard);
  } catch (error) {
    try {
      return JSON.parse(`[${standard.trim().replace(/\s*\n\s*/g, ',')}]`);
    } catch {
      throw new InputError(
        `${path}: this is not JSON (${messageOf(error).replace(/, (\.\.\.)?"[^]*/, '')}). Correct it.`,
      );
    }
  }
}

/** Records, parallel lists, pandas's exports and any nesting of them, as one table. */
export function jsonGrid(path: string, text: string, names: JsonNames): Grid {
  const flattener = new Flattener(path, names);
  const records = flattener.recordsOf(parseLoosely(path, text), [], 0);
  const positions = new Map<string, number>();
  for (const fields of records)
    for (const [name] of fields) if (!positions.has(name)) positions.set(name, positions.size);
  flattener.count(records.length * positions.size);
  const rows = records.map((fields, k) => {
    const cells = Array.from({ length: positions.size }, () => '');
    for (const [name, value] of fields) cells[positions.get(name) as number] = cellOf(value);
    return { line: k + 2, cells };
  });
  return {
    rows: [{ line: 1, cells: [...positions.keys()].map(cellOf) }, ...rows].filter(({ cells }) =>
      cells.some(Boolean),
    ),
    place: (line) => (line > 1 ? `${path}, record ${line - 1}` : path),
    isTyped: true,
    aside: [...flattener.aside].map((name) => `the list ${quote(name)}`),
  };
}

class Flattener {
  /** Lists that do not have an entry for each row. */
  readonly aside = new Set<string>();
  #cells = 0;

  constructor(
    private readonly path: string,
    private readonly names: JsonNames,
  ) {}

  count(cells: number): void {
    this.#cells += cells;
    if (this.#cells <= 2 * LIMITS.cells) return;
    throw new InputError(
      `${this.path} makes a table of over ${grouped(LIMITS.cells)} cells, the limit. Keep only the data that you need.`,
    );
  }

  /** `shared` are the fields of the objects around `value`, which each of its rows gets. */
  recordsOf(value: unknown, shared: Fields, depth: number): Fields[] {
    this.#refuseDepth(depth);
    if (isRecords(value))
      return (value as unknown[]).flatMap((item) => this.recordsOf(item, shared, depth + 1));
    if (isMatrix(value)) return this.#fromMatrix(value, shared, depth);
    if (!isObject(value)) return [this.#record(shared, [['value', value]])];
    if (Array.isArray(value.columns) && isMatrix(value.data)) return this.#fromSplit(value, shared);
    // pandas's orient="table".
    if (isObject(value.schema) && isRecords(value.data)) return this.recordsOf(value.data, shared, depth + 1);
    const entries = Object.entries(value);
    const isColumn = ([key, inner]: Fields[number]) =>
      !isNumberKey(key) && isKeyedByNumbers(inner) && !Object.values(inner).some(isObject);
    if (entries.length > 0 && entries.every(isColumn)) return this.#fromColumns(entries, shared);
    if (!isKeyedByNumbers(value)) return this.#fromObject(entries, shared, depth);
    const hasKey =
      shared.some(([name]) => this.names.isKey(name)) ||
      entries.some(([, inner]) => this.#holdsRows(inner, depth));
    const name = hasKey ? groupName(shared) : this.names.key;
    return entries.flatMap(([key, inner]) => this.recordsOf(inner, [...shared, [name, key]], depth + 1));
  }

  #record(shared: Fields, own: Fields): Fields {
    this.count(shared.length + own.length);
    return [...shared, ...own];
  }

  #refuseDepth(depth: number): void {
    if (depth > LIMITS.nesting)
      throw new InputError(`${this.path} is nested over ${LIMITS.nesting} deep. Flatten it.`);
  }

  #fromMatrix(matrix: unknown[][], shared: Fields, depth: number): Fields[] {
    const [first, ...rest] = matrix;
    if (rest.length >= 2 && rest.length < this.names.tuple.length && rest.every(isMatrix)) {
      const fields: Fields = matrix.map((list, k) => [this.names.tuple[k], list]);
      return this.#fromObject(fields, shared, depth);
    }
    const hasHeader = first.every((cell) => typeof cell === 'string');
    const names = hasHeader ? first : (this.names.byShape[first.map((cell) => typeof cell).join()] ?? []);
    return (hasHeader ? rest : matrix).map((row) =>
      this.#record(
        shared,
        row.map((cell, k) => [names[k] ?? `column ${k + 1}`, cell]),
      ),
    );
  }

  /** pandas's orient="split". */
  #fromSplit({ columns, data, index }: Record<string, unknown>, shared: Fields): Fields[] {
    const names = (columns as unknown[]).map((name) => [name].flat().map(cellOf).join(' '));
    return (data as unknown[][]).map((row, k) =>
      this.#record(shared, [
        ['', (index as unknown[] | undefined)?.[k]],
        ...row.map((cell, c) => [names[c] ?? '', cell] as const),
      ]),
    );
  }

  /** pandas's default: each column maps the rows' names, which may be keys, to its values. */
  #fromColumns(columns: Fields, shared: Fields): Fields[] {
    const maps = columns as readonly (readonly [string, Record<string, unknown>])[];
    const keys = new Set(maps.flatMap(([, values]) => Object.keys(values)));
    return [...keys].map((key) =>
      this.#record(shared, [['', key], ...maps.map(([name, values]) => [name, values[key]] as const)]),
    );
  }

  #fromObject(entries: Fields, shared: Fields, depth: number): Fields[] {
    const groups = entries.filter(([, inner]) => this.#holdsRows(inner, depth));
    const own = this.#spread(
      entries.filter(([, inner]) => !this.#holdsRows(inner, depth)),
      depth,
    );
    const lists = own.filter(([, inner]) => Array.isArray(inner)) as (readonly [string, unknown[]])[];
    const single = own.filter(([, inner]) => !Array.isArray(inner));
    if (groups.length > 0) {
      for (const [name] of lists) this.aside.add(name);
      return groups.flatMap(([key, inner]) => {
        const group: Fields = groups.length > 1 ? [[groupName(shared), key]] : [];
        return this.recordsOf(inner, [...shared, ...single, ...group], depth + 1);
      });
    }
    const keys = lists.find(([name]) => this.names.isKey(name));
    // Beside a single key, a list holds that key's repeats.
    if (lists.length === 0 || (!keys && [...shared, ...single].some(([name]) => this.names.isKey(name))))
      return [this.#record(shared, own)];
    const { length } = (keys ?? bestBy(lists, ([, list]) => list.length))[1];
    const columns = lists.flatMap(([name, list]) => {
      if (list.length === length) return [[name, list] as const];
      const isByRepeat = isMatrix(list) && list.every((repeat) => repeat.length === length);
      if (isByRepeat)
        return [[name, Array.from({ length }, (_, k) => list.map((repeat) => repeat[k]))] as const];
      this.aside.add(name);
      return [];
    });
    return Array.from({ length }, (_, k) =>
      this.#record(
        [...shared, ...single],
        columns.map(([name, list]) => [name, list[k]]),
      ),
    );
  }

  /** { accuracy: { mean, std } } as the two fields "accuracy mean" and "accuracy std". */
  #spread(entries: Fields, depth: number): Fields {
    this.#refuseDepth(depth);
    return entries.flatMap(([key, value]) =>
      isObject(value)
        ? this.#spread(Object.entries(value), depth + 1).map(
            ([inner, held]) => [`${key} ${inner}`, held] as const,
          )
        : [[key, value] as const],
    );
  }

  /** Whether a value has keys of its own, and so makes rows and not columns. */
  #holdsRows(value: unknown, depth: number): boolean {
    if (isRecords(value) || isKeyedByNumbers(value)) return true;
    if (isMatrix(value)) return value.every(isKeyWithValue);
    if (!isObject(value) || depth > LIMITS.nesting) return false;
    // Settings such as { n_samples: 5000, folds: 5 } have a key, but report nothing.
    const reports = Object.keys(value).some(this.names.isValue);
    return Object.entries(value).some(
      ([name, inner]) =>
        (this.names.isKey(name) && (reports || Array.isArray(inner))) || this.#holdsRows(inner, depth + 1),
    );
  }
}

/** A pair such as [100, 0.5]. A matrix of shares has nothing above 1 in its first column. */
function isKeyWithValue(pair: unknown[]): boolean {
  return pair.length === 2 && Number.isInteger(pair[0]) && !Number.isInteger(pair[1]) && Number(pair[0]) > 1;
}

function groupName(shared: Fields): string {
  const earlier = shared.filter(([name]) => /^group( \d+)?$/.test(name)).length;
  return earlier === 0 ? 'group' : `group ${earlier + 1}`;
}
