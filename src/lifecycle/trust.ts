import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Sources } from '../protocol/spec.js';
import type { Authored } from '../scenario/resolve.js';
import { digest } from '../support/random.js';

// A log by itself never gets code run. Having started a run of the same files on this machine counts as naming them.

function markerOf({ scenario, learner, files }: Sources): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  return join(state, 'datamarket', 'ran', digest(JSON.stringify([scenario, learner, files])));
}

/** Notes that this user ran these exact files by name, so that `resume` need not ask for them again. */
export function rememberCode({ sources, isUntrusted }: Authored): void {
  if (isUntrusted || (!sources.scenario && !sources.learner)) return;
  try {
    const marker = markerOf(sources);
    mkdirSync(dirname(marker), { recursive: true });
    writeFileSync(marker, '');
  } catch {
    // Without the marker, `resume` asks for the files.
  }
}

export function isRemembered(sources: Sources): boolean {
  return existsSync(markerOf(sources));
}
