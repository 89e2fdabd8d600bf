import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Sources } from '../../protocol/spec.js';
import { readModule } from '../../scenario/modules/load.js';
import { InputError } from '../../support/errors.js';
import { hashOf } from '../../support/files.js';
import { LIMITS } from '../../support/limits.js';
import { copiedPath } from '../copies.js';
import type { Job, Outcome } from '../job.js';

/** The files that say where imports lead and how TypeScript is compiled. */
const MANIFEST = /^(package|[tj]sconfig(\..+)?)\.json$/;

const EXECUTABLE = 0o755;

/** A job with its files, for a worker that shares no disk with the submitter. */
export interface Parcel {
  readonly job: Job;
  /** Zipped, by their paths on the submitter's machine. */
  readonly files: Readonly<Record<string, string>>;
}

export interface Reply {
  readonly outcome: Outcome;
  /** Zipped. */
  readonly log?: string;
}

export function zip(bytes: Buffer): string {
  return gzipSync(bytes).toString('base64');
}

export function unzip(zipped: string): Buffer {
  return gunzipSync(Buffer.from(zipped, 'base64'));
}

export function hasModules({ scenario, learner }: Sources): boolean {
  return scenario !== undefined || learner !== undefined;
}

/** Reads each file once, however many jobs carry it. */
export class Packer {
  readonly #zipped = new Map<string, string>();
  readonly #files = new Map<Sources, Parcel['files']>();

  /** Reads the files now, so that later edits reach no job, and refuses them if they are too large to travel. */
  add(sources: Sources): void {
    const hashes = new Map(sources.files.map(({ path, sha256 }) => [path, sha256]));
    const paths = new Set([
      ...hashes.keys(),
      ...(hasModules(sources) ? manifestsAbove([...hashes.keys()]) : []),
    ]);
    if ([...paths].reduce((total, path) => total + statSync(path).size, 0) > LIMITS.sweepPayloadBytes) {
      throw new InputError(
        "--queue: a job carries at most 64 MB, and the scenario's files are larger. Use --workers.",
      );
    }
    for (const path of paths) {
      if (this.#zipped.has(path)) continue;
      const bytes = readFileSync(path);
      if (hashes.has(path) && hashes.get(path) !== hashOf(bytes)) {
        throw new InputError(`${path} changed while the sweep was starting. Run the command again.`);
      }
      this.#zipped.set(path, zip(bytes));
    }
    this.#files.set(
      sources,
      Object.fromEntries([...paths].map((path) => [path, this.#zipped.get(path) as string])),
    );
  }

  /** A bundle names this machine's paths, so the worker makes its own from the files. */
  wrap(job: Job): Parcel {
    return { job: { ...job, bundles: undefined }, files: this.#files.get(job.sources) ?? {} };
  }
}

function manifestsAbove(files: readonly string[]): string[] {
  const folders = new Set(files.map((file) => dirname(file)));
  for (const folder of folders) folders.add(dirname(folder));
  return [...folders].flatMap((folder) => {
    try {
      return readdirSync(folder)
        .filter((name) => MANIFEST.test(name))
        .map((name) => join(folder, name))
        .filter((path) => existsSync(path));
    } catch {
      return [];
    }
  });
}

/** Lays the files out under `root`, and gives the job that reads and writes only there. */
export async function unwrap({ job, files }: Parcel, root: string): Promise<Job> {
  const copies = join(root, 'files');
  for (const [path, zipped] of Object.entries(files)) {
    const copy = copiedPath(copies, path);
    mkdirSync(dirname(copy), { recursive: true });
    // A learner may be a program that is started by its own name.
    writeFileSync(copy, unzip(zipped), { mode: EXECUTABLE });
  }
  const read = async (entry?: string) =>
    entry === undefined ? undefined : readModule(copiedPath(copies, entry));
  const bundles = { scenario: await read(job.sources.scenario), learner: await read(job.sources.learner) };
  return { ...job, bundles, copies, log: job.log === undefined ? undefined : join(root, 'run.jsonl') };
}
