import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { VERSION } from '../../support/package.js';
import { copiedPath } from '../copies.js';
import type { Job, Outcome } from '../job.js';

/** A job with its files, for a worker that shares no disk with the submitter. */
export interface Parcel {
  /** The submitter's release. Another could give other results. */
  readonly version: string;
  readonly job: Job;
  /** By their paths on the submitter's machine. */
  readonly files: Readonly<Record<string, string>>;
}

export interface Reply {
  readonly outcome: Outcome;
  readonly log?: string;
}

export function zipFile(path: string): string {
  return gzipSync(readFileSync(path)).toString('base64');
}

export function unzipTo(path: string, zipped: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, gunzipSync(Buffer.from(zipped, 'base64')));
}

/** `zipped` remembers the files, which every job of a sweep carries. */
export function wrap(job: Job, zipped: Map<string, string>): Parcel {
  const files = job.sources.files.map(({ path }) => {
    if (!zipped.has(path)) zipped.set(path, zipFile(path));
    return [path, zipped.get(path) ?? ''] as const;
  });
  return { version: VERSION, job, files: Object.fromEntries(files) };
}

/** Lays the files out under `root`. Every path in the job is moved there too, so it can reach nothing else. */
export function unwrap({ job, files }: Parcel, root: string): Job {
  const copies = join(root, 'files');
  for (const [path, zipped] of Object.entries(files)) unzipTo(copiedPath(copies, path), zipped);
  return { ...job, copies, log: job.log === undefined ? undefined : join(root, 'run.jsonl') };
}
