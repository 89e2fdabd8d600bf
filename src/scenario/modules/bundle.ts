import { readFileSync, realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hashOf } from '../../support/files.js';
import { LIMITS } from '../../support/limits.js';
import { checkFile } from '../../support/text-file.js';
import { packageFilesFrom } from './packages.js';
import { isOwn } from './path.js';
import { readScript } from './script.js';
import type { Bundle, Script } from './types.js';

/** Reads a module and all that it imports by a literal name. It runs none of them. */
export async function bundle(path: string): Promise<Bundle> {
  checkFile(path, LIMITS.scenarioBytes);
  const entry = realpathSync(path);
  const scripts: Record<string, Script> = {};
  const ownFiles = new Set([entry]);
  const packageEntries = new Set<string>();
  for (const file of ownFiles) {
    scripts[file] = await readScript(file, file === entry);
    for (const { specifier, url } of scripts[file].links) {
      const target = fileURLToPath(url);
      (isOwn(target, specifier, entry) ? ownFiles : packageEntries).add(target);
    }
  }
  const paths = new Set([...ownFiles, ...(await packageFilesFrom([...packageEntries]))]);
  const files = [...paths]
    .sort()
    .map((file) => ({ path: file, sha256: scripts[file]?.sha256 ?? hashOf(readFileSync(file)) }));
  return { entry, scripts, files };
}
