import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../support/errors.js';
import { hashOf } from '../../support/files.js';
import { shortPath, userLineOf } from '../../process/user-lines.js';
import { loadFailure } from './failure.js';
import { OwnLoad } from './own-load.js';
import { isInPackage } from './path.js';
import { providedFile } from './provided.js';
import { startThread, type Thread } from './thread.js';
import type { Bundle } from './types.js';
import { marked, unmarked } from './urls.js';

export type { Bundle };

interface Evaluated {
  readonly namespace: Readonly<Record<string, unknown>>;
  /** With the files that it loaded through `createRequire` or by a computed name, which no reading can foresee. */
  readonly bundle: Bundle;
}

const { cache } = createRequire(import.meta.url);
let started: Promise<Thread> | undefined;

/** Has Node run a bundle afresh, so that no state of the author's files passes from one run to the next. */
export async function evaluate(bundle: Bundle): Promise<Evaluated> {
  const thread = await (started ??= startThread());
  const { entry, scripts, files } = bundle;
  const id = `${thread.token}-${thread.loads.size}`;
  thread.loads.set(id, new OwnLoad(id, entry, thread, scripts));
  thread.ask('begin', id, bundle, hashOf(JSON.stringify(bundle)));
  // A package that requires an author's file puts it in Node's own cache.
  const cachedBefore = new Set([...Object.keys(cache), providedFile('datamarket')]);
  const cachedSince = () =>
    Object.keys(cache).filter((file) => !cachedBefore.has(file) && !isInPackage(file));
  try {
    const namespace = await thread.import(marked(pathToFileURL(entry).href, id));
    const cached = cachedSince().map((path) => ({ path, sha256: hashOf(readFileSync(path)) }));
    const added = thread.ask('additions', id);
    return {
      namespace,
      bundle: {
        entry,
        scripts: { ...added.scripts, ...scripts },
        files: [...files, ...cached, ...added.files],
      },
    };
  } catch (error) {
    const reason = unmarked(messageOf(error))
      .replace(/\s*Require stack:[^]*/, '')
      .replace(/\s*\n\s*/g, ' ');
    throw loadFailure(userLineOf(error) ?? shortPath(entry), reason);
  } finally {
    for (const file of cachedSince()) delete cache[file];
  }
}
