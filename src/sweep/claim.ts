import { join } from 'node:path';
import { quoteAll, slug } from '../support/text.js';
import { shortPath } from '../support/user-lines.js';
import type { Design } from './design.js';
import { SweepFolder } from './folder.js';
import { identityOf } from './identity.js';
import { asVersion1 } from './version-1.js';

const NAME_DIGITS = 8;
const MOST_FILES_NAMED = 3;

/** Finds a sweep's folder, or makes it, and locks it. Returns the release too. */
export function claimFolder(
  design: Design,
  { out, logs, onNote }: { out?: string; logs: boolean; onNote: (note: string) => void },
): [SweepFolder, () => void] {
  const { name, seed, seeds } = design;
  const identity = identityOf(design, logs);
  const older = asVersion1(design, logs);
  const isOlderSelf = ({ version, manifest }: SweepFolder) =>
    version === 1 && manifest.identity === older.identity;
  const defaultPath = (hash: string) => join('sweeps', `${slug(name)}-${hash.slice(0, NAME_DIGITS)}`);

  // A version 1 folder keeps its name when it is upgraded.
  const found = SweepFolder.peek(out ?? defaultPath(older.identity));
  const isOwn = found && (found.manifest.identity === identity || isOlderSelf(found));
  const path = out ?? (isOwn ? found.path : defaultPath(identity));
  if (found && isOlderSelf(found) && older.unrecorded.length > 0) {
    onNote(
      `${path} was begun by a release that kept no record of ${quoteAll(older.unrecorded.map(shortPath), MOST_FILES_NAMED)}. ` +
        'If that code has changed since, start again in another folder with --out.',
    );
  }
  const cells = design.cells.map(({ learner, rounds, setting }) => ({ learner, rounds, setting }));
  return SweepFolder.claim(path, { identity, name, seed, seeds, logs, cells }, isOlderSelf);
}
