import { buyersAsWritten } from '../../agents/buyers/arrivals/registry.js';
import { typeNames } from '../market/market.js';
import type { Spec } from '../protocol/spec.js';
import { spelledLearner } from './as-written.js';
import { scenarioOf } from './from-log.js';
import { loadPlugInFile, resolveDraft, type Resolved } from './resolve.js';
import type { Overrides, Reporting } from './types.js';
import { InputError } from '../support/errors.js';

/** What may differ from a logged run. */
export type Changes = Pick<Overrides, 'learner' | 'weights' | 'set' | 'seed'>;

export function setsIn({ set = {} }: Changes, key: string): string[] {
  return Object.keys(set).filter((path) => path === key || path.startsWith(`${key}.`));
}

/**
 * Checks changes against a logged market, as flags are checked against a scenario. Only what they name
 * may be taken from the result. `rounds` is how many are left for new buyers to fill.
 */
export async function resolveChanges(
  spec: Spec,
  changes: Changes & Reporting,
  rounds: number,
): Promise<Resolved> {
  const { learner, weights, set = {}, seed, onNote } = changes;
  const logged = scenarioOf(spec);
  const buyers = setsIn(changes, 'buyers');
  const isEdited = buyers.length > 0 && !buyers.includes('buyers') && !weights;
  const written = isEdited ? buyersAsWritten(spec.buyers, typeNames(spec.market)) : undefined;
  if (isEdited && !written) {
    throw new InputError(
      `--set ${buyers[0]}: the logged buyers are code. Give new ones whole, as with --weights or --set 'buyers={kind: cycle, pattern: [NAME]}'.`,
    );
  }
  const [param] = setsIn(changes, 'learner').filter((path) => path !== 'learner');
  if (param && !logged.learner && learner === undefined && !('learner' in set)) {
    throw new InputError(
      `--set ${param}: the logged learner is not built in. Name its file with --learner too.`,
    );
  }
  const input = { ...logged, buyers: written, rounds };
  const draft = { input, name: spec.name, folder: '.', locate: () => '', logged: spec };
  const resolved = await resolveDraft(
    draft,
    { learner, weights, set, seed, onNote },
    await loadPlugInFile(learner),
  );
  // Otherwise a branch would say that tracking gave way to tracking.
  const label = param ? spelledLearner(resolved.spec.learner) : resolved.spec.label;
  return { ...resolved, spec: { ...resolved.spec, label } };
}
