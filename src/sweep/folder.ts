import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fileProblem, InputError } from '../support/errors.js';
import { writeWhole } from '../support/files.js';
import { lock } from '../process/lock.js';
import type { RunRecord } from './job.js';
import { rulesOf, type FolderRules } from './legacy/rules.js';
import { finishMove, moveRuns } from './renumber.js';

/** docs/reference/formats.md describes the folder. A change needs a new version, a migration and a fixture. */
const FORMAT = 'datamarket-sweep';
const VERSION = 3;
/** What a killed process leaves of a file that it was writing. */
const DRAFT = /(\.json|\.jsonl|\.csv|\.lock)(\.\d+)?\.tmp$/;

/** Earlier releases wrote only the first three keys. */
const cellSchema = z.object({
  learner: z.string(),
  rounds: z.int(),
  setting: z.record(z.string(), z.unknown()),
  source: z.string().optional(),
  identity: z.string().optional(),
  /** With `--seed`, it repeats one of the cell's runs. */
  command: z.string().optional(),
});

const manifestSchema = z.object({
  identity: z.string(),
  name: z.string(),
  seed: z.union([z.number(), z.string()]),
  seeds: z.int().min(1),
  logs: z.boolean(),
  cells: z.array(cellSchema).min(1),
  /** The version in which it was begun, if that was an earlier one. */
  begunIn: z.int().optional(),
  /** Only while the runs of an extended sweep are being moved. */
  formerNumbers: z.array(z.int()).optional(),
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

  /** The version in which it was begun. */
  get begunIn(): number {
    return this.manifest.begunIn ?? this.version;
  }

  get rules(): FolderRules {
    return rulesOf(this.begunIn);
  }

  static open(path: string): SweepFolder {
    const folder = SweepFolder.#read(path);
    if (!folder.manifest.formerNumbers) return folder;
    throw new InputError(`${path} was being extended. Run that sweep command again, to finish that.`);
  }

  static #read(path: string): SweepFolder {
    const file = join(path, 'manifest.json');
    const json = readJson(file) as { format?: unknown; version?: unknown } | undefined;
    if (json?.format !== FORMAT) {
      throw new InputError(
        `${path} is not a sweep's folder: it has no readable manifest.json. Use another folder.`,
      );
    }
    const { version } = json;
    if (version !== 1 && version !== 2 && version !== VERSION) {
      throw new InputError(
        `${file} has version ${String(version)}; this release reads up to ${VERSION}. Upgrade datamarket.`,
      );
    }
    const { data, error } = manifestSchema.safeParse(json);
    if (data) return new SweepFolder(path, data, version);
    throw new InputError(`${file}: ${error.issues[0].path.join('.')} is damaged. Use an intact copy.`);
  }

  /** The folder, if there is a readable one. */
  static peek(path: string): SweepFolder | undefined {
    try {
      return SweepFolder.#read(path);
    } catch {
      return undefined;
    }
  }

  /** Locks the folder, and gives it the manifest that `decide` makes of what it holds. Returns the release too. */
  static claim(
    path: string,
    decide: (found: SweepFolder | undefined) => Manifest,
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
      const found = isEmpty ? undefined : SweepFolder.#read(path).#settled();
      const manifest = decide(found);
      if (manifest !== found?.manifest) writeManifest(path, manifest);
      const folder = SweepFolder.#read(path).#settled();
      removeDrafts(path);
      return [folder, release];
    } catch (error) {
      release();
      throw error;
    }
  }

  /** The folder once its runs have the numbers that its manifest gives them. */
  #settled(): SweepFolder {
    const { formerNumbers, ...manifest } = this.manifest;
    if (formerNumbers) {
      moveRuns(this.path, formerNumbers);
      writeManifest(this.path, manifest);
    }
    finishMove(this.path);
    return new SweepFolder(this.path, manifest, this.version);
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

  /** The run is unfinished again. */
  remove(id: string): void {
    rmSync(join(this.path, 'runs', `${id}.json`), { force: true });
  }

  write(id: string, { summary, curve }: RunRecord): void {
    const kept = this.rules.keepsCandidateRegret ? summary : { ...summary, candidateRegret: undefined };
    writeWhole(join(this.path, 'runs', `${id}.json`), `${JSON.stringify({ summary: kept, curve })}\n`);
  }
}

function removeDrafts(path: string): void {
  for (const folder of [path, join(path, 'runs'), join(path, 'logs')].filter((each) => existsSync(each))) {
    for (const name of readdirSync(folder)) if (DRAFT.test(name)) rmSync(join(folder, name), { force: true });
  }
}

function writeManifest(path: string, manifest: Manifest): void {
  const text = JSON.stringify({ format: FORMAT, version: VERSION, ...manifest }, null, 2);
  writeWhole(join(path, 'manifest.json'), `${text}\n`);
}

function readJson(path: string): unknown {
  if (!existsSync(path)) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) ?? undefined;
  } catch {
    return undefined;
  }
}
