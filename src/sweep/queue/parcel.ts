import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { VERSION } from '../../support/package.js';
import type { BuyersSpec } from '../../protocol/spec.js';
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
  const moved = (path: string) =>
    join(root, 'files', posix.resolve('/', path.replaceAll('\\', '/').replaceAll(':', '')));
  const move = (buyers: BuyersSpec): BuyersSpec => {
    if (buyers.kind === 'sequence') return { ...buyers, file: moved(buyers.file) };
    if (buyers.kind !== 'phases') return buyers;
    return { ...buyers, phases: buyers.phases.map((phase) => ({ ...phase, buyers: move(phase.buyers) })) };
  };
  for (const [path, zipped] of Object.entries(files)) unzipTo(moved(path), zipped);
  const { scenario, learner } = job.sources;
  return {
    ...job,
    spec: { ...job.spec, buyers: move(job.spec.buyers) },
    sources: { ...job.sources, scenario: scenario && moved(scenario), learner: learner && moved(learner) },
    logged: { spec: job.spec, sources: job.sources },
    log: job.log === undefined ? undefined : join(root, 'run.jsonl'),
  };
}
