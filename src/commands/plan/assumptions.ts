import { nameOf, spreadsOf } from '../../protocol/spec.js';
import type { Resolved } from '../../scenario/resolve.js';
import { quote, shellWord } from '../../support/text.js';

/** What a plan leaves out of its scenario, and what it has had to assume. */
export function assumptionsOf(scenario: Resolved): string[] {
  const { spec } = scenario;
  const { behaviour, rivals, beliefs } = spec;
  const notes = [
    behaviour &&
      !spreadsOf(spec) &&
      `The plan is for rational buyers, not for ${quote(nameOf(behaviour))} ones.`,
    rivals &&
      'The plan is for a lone seller. For the best reply to rivals, run the scenario, and see its optimal curve.',
    beliefs && "The plan is for the true market. The seller's beliefs count only in a run.",
  ];
  return [...notes.flatMap((note) => note || []), ...assumedOfCurves(scenario)];
}

/** Each with the options that would replace it. */
function assumedOfCurves({ curveOptions, written = [] }: Resolved): string[] {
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
