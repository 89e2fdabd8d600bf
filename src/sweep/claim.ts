import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { quoteAll, slug } from '../support/text.js';
import { shortPath } from '../process/user-lines.js';
import { InputError } from '../support/errors.js';
import { withFixedFrontier, type Design } from './design.js';
import { placeIn, manifestOf, type Placement } from './placement.js';
import { SweepFolder } from './folder.js';
import { identityOf } from './identity.js';
import { asVersion1 } from './legacy/version-1.js';

const NAME_DIGITS = 8;
const MOST_FILES_NAMED = 3;

export interface Claim extends Pick<Placement, 'design' | 'numbers'> {
  readonly folder: SweepFolder;
  readonly release: () => void;
}

/** Finds a sweep's folder, or makes it, and locks it. A folder that holds a part of the sweep is extended. */
export function claimFolder(
  design: Design,
  { out, logs, onNote }: { out?: string; logs: boolean; onNote: (note: string) => void },
): Claim {
  const path = out ?? defaultPath(design, logs);
  let placement: Placement = {
    design,
    numbers: design.cells.map((_, k) => k + 1),
    manifest: manifestOf(design, logs),
  };
  const [folder, release] = SweepFolder.claim(path, (found) => {
    if (!found) return placement.manifest;
    const placed = placeIn(found, design, logs);
    if (typeof placed === 'string')
      throw new InputError(`${path} holds a different sweep, which is left as it is. ${placed}`);
    placement = placed;
    for (const note of notesOn(found, placement, logs)) onNote(note);
    return placement.manifest;
  });
  return { ...placement, folder, release };
}

/** A folder is named after its sweep's identity, and one from an earlier release keeps the name that it got then. */
function defaultPath(design: Design, logs: boolean): string {
  const pathFor = (identity: string) =>
    join('sweeps', `${slug(design.name)}-${identity.slice(0, NAME_DIGITS)}`);
  const older = withFixedFrontier(design);
  const isOwn = (path: string) => {
    const found = SweepFolder.peek(path);
    return found?.isEarly && typeof placeIn(found, design, logs) !== 'string';
  };
  const earlier = [asVersion1(older, logs).identity, identityOf(older, logs)].map(pathFor).find(isOwn);
  return earlier ?? pathFor(identityOf(design, logs));
}

function notesOn(
  { path, version, isEarly, manifest: held }: SweepFolder,
  { design, manifest }: Placement,
  logs: boolean,
): string[] {
  const unrecorded = version === 1 ? asVersion1(design, logs).unrecorded : [];
  const others = manifest.cells.length * manifest.seeds - design.cells.length * design.seeds;
  const grows = manifest.cells.length * manifest.seeds > held.cells.length * held.seeds;
  return [
    unrecorded.length > 0 &&
      `${path} was begun by a release that kept no record of ${quoteAll(unrecorded.map(shortPath), MOST_FILES_NAMED)}. ` +
        'If that code has changed since, start again in another folder with --out.',
    isEarly &&
      `${path} goes on as an earlier release began it: its frontier does not grow, and each value of --set learner.NAME has its own seeds.`,
    others > 0 && `${path} holds more than this command names. Its tables cover all of it.`,
    grows &&
      existsSync(join(path, 'report.html')) &&
      `The report in ${path} lacks the new runs. Make it again with report --force.`,
  ].filter((note) => note !== false);
}
