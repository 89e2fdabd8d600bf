import type { Resolved } from '../../scenario/resolve.js';
import { shellWord } from '../../support/text.js';

/** What a plan for a file of curves has had to assume, and the options that would replace each assumption. */
export function assumptionsOf({ curveOptions, written = [] }: Resolved): string[] {
  if (!curveOptions) return [];
  const { baseline, rescale } = curveOptions;
  const notes: string[] = [];
  if (written.every(({ budget }) => budget === undefined)) {
    const example = shellWord(written.map(({ name }) => `${name}=500`).join());
    notes.push(
      'No budgets were given, so a perfect score is worth 1 to every type. ' +
        `For real prices, say what it is worth to each, as with --currency USD --budgets ${example}`,
    );
  }
  // The worst score of `rescale` is a baseline already.
  if (baseline === undefined && rescale === undefined) {
    notes.push(
      'No baseline was given, so buyers pay even for the score that guessing would reach. ' +
        'Subtract that score, as with --baseline 0.5 for two equal classes.',
    );
  }
  return notes;
}
