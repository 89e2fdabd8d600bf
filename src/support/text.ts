import { closest, distance } from 'fastest-levenshtein';

/** Takes whole lines, each with its line break. A writable stream will do. */
export interface Destination {
  write(line: string): unknown;
}

/** Users' text for a terminal: control and direction characters are spelled out, so they cannot act. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Any value, short enough for a message. */
export function quote(value: unknown): string {
  if (typeof value === 'string')
    return `"${printable(value.length > 60 ? `${value.slice(0, 57)}...` : value)}"`;
  if (typeof value === 'function') return 'a function';
  if (value instanceof Promise) return 'a promise';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function quoteAll(values: readonly unknown[], most = 16): string {
  const shown = values.slice(0, most).map(quote).join(', ');
  return values.length > most ? `${shown} and ${values.length - most} more` : shown;
}

/** The known name that this is likely a misspelling of, if there is one. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const typed = name.slice(0, 200);
  const letters = (word: string) => [...word.toLowerCase()].sort().join('');
  // Two swapped letters count as two changes, which another name may beat by chance.
  const found =
    known.find((k) => k.toLowerCase() === typed.toLowerCase()) ??
    known.find((k) => letters(k) === letters(typed) && distance(k, typed) <= 2) ??
    closest(typed, known);
  return distance(typed.toLowerCase(), found.toLowerCase()) <= Math.max(2, typed.length / 3)
    ? found
    : undefined;
}

/** The cure for an unknown name: the nearest known one, or the whole choice when none is near. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'Remove it.';
  const likely = nearest(name, known);
  return likely === undefined ? `Use one of ${quoteAll(known)}.` : `Did you mean ${quote(likely)}?`;
}

/** 1234567 as "1,234,567", whatever the locale. */
export function grouped(value: number | bigint, digits = 0): string {
  return new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .format(value)
    .replace(/^-(?=[0.]*$)/, '');
}

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c". */
export function listed(words: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(words);
}

/** Users' text as part of a file name. */
export function slug(text: string): string {
  const safe = text.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-+|-+$/g, '');
  return [...safe].slice(0, 40).join('') || 'unnamed';
}

/** One argument of a command that we print for the user to paste into a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Text for a spreadsheet. What it would run as a formula gets a leading apostrophe. */
export function csvText(text: string): string {
  return printable(/^\s*[=+\-@]/.test(text) ? `'${text}` : text);
}

export function csvCell(value: string | number | boolean | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = csvText(value);
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A sweep's setting in words: "prices.epsilon=0.1, rounds=5". */
export function settingLabel(setting: Readonly<Record<string, unknown>>): string {
  const words = Object.entries(setting).map(
    ([key, v]) => `${key}=${typeof v === 'string' ? v : JSON.stringify(v)}`,
  );
  return printable(words.join(', '));
}

/** "12.3 ± 0.4": a mean, and half the width of its interval. */
export function withMargin(mean: number, interval: readonly [number, number] | null, decimals = 1): string {
  const margin = interval ? ` ± ${grouped((interval[1] - interval[0]) / 2, decimals)}` : '';
  return grouped(mean, decimals) + margin;
}

/** An option's flag: `scaleN` is `--scale-n`. */
export function flagFor(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A share to three digits: "12.5%". */
export function percent(share: number): string {
  return `${(100 * share).toLocaleString('en-US', { maximumSignificantDigits: 3, signDisplay: 'negative' })}%`;
}

/** A share without decimals, where more would only seem exact: "13%". */
export function wholePercent(share: number): string {
  return `${grouped(100 * share)}%`;
}

/** The first rounds are slow, so the pace is trusted only after this long. */
const STEADY_MS = 500;

export interface Reading {
  readonly done: number;
  readonly time: number;
}

/** ", 2 min left", at the pace so far. Nothing until there is a pace. */
export function timeLeft(first: Reading, now: Reading, total: number): string {
  if (now.done <= first.done || now.time - first.time < STEADY_MS) return '';
  const seconds = ((total - now.done) * (now.time - first.time)) / (now.done - first.done) / 1000;
  if (seconds < 100) return `, ${Math.ceil(seconds)} s left`;
  return seconds < 6000 ? `, ${Math.round(seconds / 60)} min left` : `, ${grouped(seconds / 3600, 1)} h left`;
}
