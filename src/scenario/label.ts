// A learner with its parameters in one text: tracking(window=50), or ./mine.ts(price=0.3). That text is its label.
// The command line loads this before it knows the command, so it imports nothing.

const LABEL = /^(.*?\.(?:[cm]?[jt]s|py)|[\w./\\-]+)\s*\((.*)\)$/is;
const OPENERS = '([{';
const CLOSERS = ')]}';

/** The name or the file, and the parameters as they were written. Undefined for any other text. */
export function splitLabel(text: unknown): { learner: string; params: string[] } | undefined {
  const [, learner, inside] = (typeof text === 'string' && LABEL.exec(text)) || [];
  return learner ? { learner, params: inside.trim() === '' ? [] : splitList(inside, 1) } : undefined;
}

/** Splits at commas, but for those in brackets. Quotes count only in brackets, since a file's name may hold one. */
export function splitList(text: string, outerDepth = 0): string[] {
  const parts = [''];
  let depth = outerDepth;
  let quote = '';
  for (const character of text) {
    if (quote) quote = character === quote ? '' : quote;
    else if (depth > 0 && `'"`.includes(character)) quote = character;
    else if (character === '(' || (depth > 0 && OPENERS.includes(character))) depth++;
    else if (depth > outerDepth && CLOSERS.includes(character)) depth--;
    if (character === ',' && depth === outerDepth && !quote) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

/** Adds parameters to a learner's name, or to those that its label has already. */
export function withParams(learner: string, params: object): string {
  const words = Object.entries(params).map(
    ([name, value]) => `${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  if (words.length === 0) return learner;
  return learner.endsWith(')') ? `${learner.slice(0, -1)},${words.join()})` : `${learner}(${words.join()})`;
}
