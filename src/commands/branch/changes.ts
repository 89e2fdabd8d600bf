import { isDeepStrictEqual } from 'node:util';
import { changedImport } from '../../lifecycle/changed-files.js';
import { fixedMix, type Sources, type Spec } from '../../protocol/spec.js';
import type { Part, Turn } from '../../protocol/turns.js';
import { resolveChanges, setsIn, type Changes } from '../../scenario/changes.js';
import type { Resolved } from '../../scenario/resolve.js';
import type { Reporting } from '../../scenario/types.js';
import { InputError } from '../../support/errors.js';

/** What a branch changes. Only the parts that are new may be taken from `changed`. */
export interface Changed {
  readonly changed: Resolved;
  readonly isNew: Readonly<Record<Part, boolean>>;
}

/** Compares the changes with the turn that would have gone on. Naming what holds already changes nothing. */
export async function whatChanges(
  parent: Spec,
  now: Turn & { readonly sources: Sources },
  changes: Changes & Reporting,
  roundsLeft: number,
): Promise<Changed> {
  const { learner, label } = now.learner;
  const { buyers } = now.buyers;
  refuseOtherKeys(changes);
  const changed = await resolveChanges({ ...parent, learner, label, buyers }, changes, roundsLeft);
  const { spec } = changed;
  const namesLearner = changes.learner !== undefined || setsIn(changes, 'learner').length > 0;
  const isSameLearner = isDeepStrictEqual(spec.learner, learner) && isSameCode(changed, now.sources);
  if (namesLearner && isSameLearner)
    changes.onNote?.('That is the logged learner, so it goes on with all that it has learned.');
  const namesBuyers = changes.weights !== undefined || setsIn(changes, 'buyers').length > 0;
  const isSameMix = fixedMix(spec) !== undefined && isDeepStrictEqual(spec.buyers, buyers);
  const isNew = {
    seed: changes.seed !== undefined && spec.seed !== now.seed.seed,
    learner: namesLearner && !isSameLearner,
    buyers: namesBuyers && !isSameMix,
  };
  return { changed, isNew };
}

function refuseOtherKeys(changes: Changes): void {
  const allowed = [...setsIn(changes, 'buyers'), ...setsIn(changes, 'learner')];
  const other = Object.keys(changes.set ?? {}).find((path) => !allowed.includes(path));
  if (other === undefined) return;
  throw new InputError(
    `--set ${other}: a branch keeps its market and any rivals, and can set only buyers and learner. For the rest, start a new run.`,
  );
}

/** A plug-in is the same only if it is the logged module, with the logged files. */
function isSameCode({ code, bundles }: Resolved, logged: Sources): boolean {
  if (!code.learner) return true;
  const entry = logged.learner ?? logged.scenario;
  if (!bundles?.learner || !entry) return false;
  return !changedImport(bundles.learner, entry, { files: logged.files, isWhole: true });
}
