import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fileProblem, InputError } from '../support/errors.js';
import { writeWhole } from '../support/files.js';
import { lock } from '../support/lock.js';
import type { RunRecord } from './job.js';

/** docs/sweeps.md describes the folder. A change needs a new version, a migration and a fixture. */
const FORMAT = 'datamarket-sweep';
const VERSION = 2;
/** What a killed process leaves of a file that it was writing. */
const DRAFT = /(\.json|\.jsonl|\.csv|\.lock)(\.\d+)?\.tmp$/;

const manifestSchema = z.object({
  identity: z.string(),
  name: z.string(),
  seed: z.union([z.number(), z.string()]),
  seeds: z.int().min(1),
  logs: z.boolean(),
  cells: z
    .array(z.object({ learner: z.string(), rounds: z.int(), setting: z.record(z.string(), z.unknown()) }))
    .min(1),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** A run's name in the folder. Both numbers count from 1. */
export function runId(cell: number, replicate: number): string {
  return `c${cell}-r${replicate}`;
}

/** A sweep on disk. A run is finished exactly when its file exists, so none is lost or counted twice. */
export class SweepFolder {
  private constructor(
    readonly path: string,
    readonly manifest: Manifest,
    readonly version: number,
  ) {}

  static open(path: string): SweepFolder {
    const file = join(path, 'manifest.json');
    const json = readJson(file) as { format?: unknown; version?: unknown } | undefined;
    if (json?.format !== FORMAT) {
      throw new InputError(
        `${path} is not a sweep's folder: it has no readable manifest.json. Use another folder.`,
      );
    }
    if (json.version !== 1 && json.version !== VERSION) {
      throw new InputError(
        `${file} has version ${String(json.version)}; this release reads up to ${VERSION}. Upgrade datamarket.`,
      );
    }
    const { data, error } = manifestSchema.safeParse(json);
    if (data) return new SweepFolder(path, data, json.version);
    throw new InputError(`${file}: ${error.issues[0].path.join('.')} is damaged. Use an intact copy.`);
  }

  /** The folder, if there is a readable one. */
  static peek(path: string): SweepFolder | undefined {
    try {
      return SweepFolder.open(path);
    } catch {
      return undefined;
    }
  }

  /**
   * Opens the folder for writing, if it is new, empty or this very sweep's. Returns the release too.
   * `isOlderSelf` says whether a folder with another identity is this sweep's all the same, and it is then upgraded.
   */
  static claim(
    path: string,
    manifest: Manifest,
    isOlderSelf: (folder: SweepFolder) => boolean,
  ): [SweepFolder, () => void] {
    let release: () => void;
    try {
      mkdirSync(path, { recursive: true });
      release = lock(path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(
        `cannot write to ${path}: ${fileProblem(error)}. Choose another folder with --out.`,
      );
    }
    try {
      const isEmpty = readdirSync(path).every((name) =>
        /^(\.lock|(\.lock|manifest\.json)\.\d+\.tmp)$/.test(name),
      );
      const found = isEmpty ? undefined : SweepFolder.open(path);
      if (found?.manifest.identity !== manifest.identity) {
        if (found && !isOlderSelf(found)) {
          throw new InputError(
            `${path} holds a different sweep, which is left as it is. Choose another folder with --out.`,
          );
        }
        writeWhole(join(path, 'manifest.json'), pretty({ format: FORMAT, version: VERSION, ...manifest }));
      }
      removeDrafts(path);
      return [SweepFolder.open(path), release];
    } catch (error) {
      release();
      throw error;
    }
  }

  logOf(id: string): string | undefined {
    return this.manifest.logs ? join(this.path, 'logs', `${id}.jsonl`) : undefined;
  }

  /** Undefined for a run that is unfinished, or whose file is damaged and will be made again. */
  read(id: string): RunRecord | undefined {
    const record = readJson(join(this.path, 'runs', `${id}.json`)) as Partial<RunRecord> | undefined;
    return typeof record?.summary?.regret === 'number' && Array.isArray(record.curve)
      ? (record as RunRecord)
      : undefined;
  }

  write(id: string, record: RunRecord): void {
    writeWhole(join(this.path, 'runs', `${id}.json`), `${JSON.stringify(record)}\n`);
  }
}

function removeDrafts(path: string): void {
  for (const folder of [path, join(path, 'runs'), join(path, 'logs')].filter((each) => existsSync(each))) {
    for (const name of readdirSync(folder)) if (DRAFT.test(name)) rmSync(join(folder, name), { force: true });
  }
}

function pretty(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function readJson(path: string): unknown {
  if (!existsSync(path)) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) ?? undefined;
  } catch {
    return undefined;
  }
}
