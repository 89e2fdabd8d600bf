import { typeNames } from '../market/market.js';
import type { Candidate } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS, MEGABYTE } from '../support/limits.js';
import { quote } from '../support/text.js';
import type { LearnerContext } from './learner.js';

// The JSON Lines in which another program sells, whether it starts us or we start it. docs/reference/serve.md describes them.

const FORMS = 'Send {"steps": [{"upTo": N, "price": P}]} or {"candidate": K}, on one line.';
/** Every language's generator takes a seed below this. */
const LEARNER_SEEDS = 2 ** 32;

export function lineOf(message: object): string {
  return `${JSON.stringify(message)}\n`;
}

export function servedCandidates(context: LearnerContext): readonly Candidate[] {
  return context.isBlind ? [] : context.candidates;
}

/** It has neither the run's seed nor the mix, since either would tell the seller who will come. */
export function startOf(context: LearnerContext): object {
  const { market, rounds, isBlind, rivals, random } = context;
  const valuations = isBlind
    ? undefined
    : market.types.map(({ valuation, budget }) => ({ ...valuation, budget }));
  return {
    kind: 'start',
    size: market.size,
    types: typeNames(market),
    rounds,
    candidates: servedCandidates(context),
    valuations,
    rivals,
    learnerSeed: Math.floor(random() * LEARNER_SEEDS),
  };
}

export function messageIn(line: string): Readonly<Record<string, unknown>> {
  if (line.length > LIMITS.servedLineLength)
    throw new InputError(`the line is longer than ${LIMITS.servedLineLength / MEGABYTE} MB. ${FORMS}`);
  try {
    return (JSON.parse(line.trim()) as Record<string, unknown> | null) ?? {};
  } catch (error) {
    throw new InputError(`${quote(line)} is not JSON (${messageOf(error)}). ${FORMS}`);
  }
}

export function curveIn(
  { steps, candidate }: Readonly<Record<string, unknown>>,
  candidates: readonly Candidate[],
): readonly Step[] | Candidate {
  if ((steps === undefined) === (candidate === undefined))
    throw new InputError(`expected either steps or a candidate. ${FORMS}`);
  if (candidate === undefined) return steps as Step[];
  const chosen = Number.isInteger(candidate) ? candidates[candidate as number] : undefined;
  if (chosen) return chosen;
  const cure =
    candidates.length > 0
      ? `Use 0 to ${candidates.length - 1}.`
      : 'A seller without beliefs has none, so send steps.';
  throw new InputError(`there is no candidate ${quote(candidate)}. ${cure}`);
}
