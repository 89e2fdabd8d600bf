import { holdsNumber } from './numbers.js';
import { tidy, type HeaderTest, type Row } from './grid.js';

/** The line under a table's header. */
const RULE = /^[ |:+=-]*$/;
const HEADING = /^#+ /;

function isRule(line: string): boolean {
  return RULE.test(line) && /[-=]/.test(line);
}

export function isMarkdown(text: string): boolean {
  const lines = text.split('\n');
  return lines.some(
    (line, k) =>
      k > 0 &&
      isRule(line) &&
      lines[k - 1].includes('|') &&
      (line.includes('|') || lines[k - 1].trim().startsWith('|')),
  );
}

function plain(text: string): string {
  const unmarked = text
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/\*\*|`|<\/?(b|i|em|strong|u)>/g, '');
  return tidy(unmarked)
    .replace(/^([*_]{1,2})(.+)\1$/, '$2')
    .replace(/\\([|_*])/g, '$1');
}

function cellsOf(line: string): string[] {
  return line
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map(plain);
}

/** The tables that hold numbers, each under its heading or else the line above it, and how many lines are neither. */
export function splitMarkdown(text: string, isHeader?: HeaderTest): { rows: Row[]; others: number } {
  const lines = text.split('\n');
  const rows: Row[] = [];
  let title: Row | undefined;
  let hasHeading = false;
  let others = 0;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at].trim();
    if (line === '' || isRule(line)) continue;
    if (!line.includes('|') || !isRule(lines[at + 1] ?? '')) {
      others++;
      const isHeading = HEADING.test(line);
      if (isHeading || !hasHeading)
        title = { line: at + 1, cells: [plain(line.replace(HEADING, '')).replace(/:$/, '')] };
      hasHeading ||= isHeading;
      continue;
    }
    const table: Row[] = [];
    for (; at < lines.length && (lines[at].includes('|') || isRule(lines[at])); at++) {
      if (!isRule(lines[at])) table.push({ line: at + 1, cells: cellsOf(lines[at]) });
    }
    at--;
    // A table of settings has one number in a row at most.
    if (table.some(({ cells }) => isHeader?.(cells) ?? cells.filter(holdsNumber).length > 1)) {
      for (const row of title ? [title, ...table] : table) if (row.cells.some(Boolean)) rows.push(row);
      if (title) others--;
    } else others += table.length;
    title = undefined;
    hasHeading = false;
  }
  return { rows, others };
}
