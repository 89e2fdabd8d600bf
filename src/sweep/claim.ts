import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { slug } from '../support/text.js';
import { InputError } from '../support/errors.js';
import type { Design } from './design.js';
import { placeIn, manifestOf, type Placement } from './placement.js';
import { SweepFolder } from './folder.js';
import { identityOf } from './identity.js';
import { formerIdentities, notesOnEarly } from './legacy/folders.js';

const NAME_DIGITS = 8;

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
  const isOwn = (path: string) => {
    const found = SweepFolder.peek(path);
    return found && typeof placeIn(found, design, logs) !== 'string';
  };
  const own = pathFor(identityOf(design, logs));
  const earlier = formerIdentities(design, logs).map(pathFor);
  return earlier.find((path) => path !== own && isOwn(path)) ?? own;
}

function notesOn(found: SweepFolder, { design, manifest }: Placement, logs: boolean): string[] {
  const { path, manifest: held } = found;
  const others = manifest.cells.length * manifest.seeds - design.cells.length * design.seeds;
  const grows = manifest.cells.length * manifest.seeds > held.cells.length * held.seeds;
  return [
    ...notesOnEarly(found, design, logs),
    others > 0 && `${path} holds more than this command names. Its tables cover all of it.`,
    grows &&
      existsSync(join(path, 'report.html')) &&
      `The report in ${path} lacks the new runs. Make it again with report --force.`,
  ].filter((note) => note !== false);
}
