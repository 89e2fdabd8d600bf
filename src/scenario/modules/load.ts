import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { LearnerDefinition } from '../../protocol/learner.js';
import { isPlugIn } from '../../protocol/plug-in.js';
import type { Sources } from '../../protocol/spec.js';
import { InputError } from '../../support/errors.js';
import { hashOfFile } from '../../support/files.js';
import { quote } from '../../support/text.js';
import { shortPath } from '../../process/user-lines.js';
import { decodeText } from '../../support/text-file.js';
import { parseDataFile } from '../data-file.js';
import { programFiles, refuseChanged } from '../programs/files.js';
import { withPrograms } from '../programs/in-scenario.js';
import { programInFile } from '../programs/learner.js';
import { evaluate } from './evaluate.js';
import { isDataPath, isModulePath } from './path.js';
import type { Bundle } from './types.js';

/** The modules of a run. */
export interface Bundles {
  readonly scenario?: Bundle;
  readonly learner?: Bundle;
}

export interface Loaded<T> {
  readonly exported: T;
  /** Its `files` now include those that it turned out to load. */
  readonly bundle: Bundle;
}

/** Reads a module, a program or a scenario that names one, with what it imports, and runs nothing. */
export async function readModule(path: string): Promise<Bundle> {
  if (!isModulePath(path)) {
    const files = programFiles(path);
    return { entry: files[0].path, scripts: {}, files };
  }
  // esbuild starts a process of its own, which most commands never need.
  const { bundle } = await import('./bundle.js');
  return bundle(path);
}

/** Runs a module afresh, and gives its default export. */
export async function loadModule(given: Bundle): Promise<Loaded<unknown>> {
  const { exported, bundle } = isDataPath(given.entry) ? parsed(given) : await defaultExport(given);
  const { scenario, files } = withPrograms(exported, dirname(bundle.entry), bundle.files);
  return { exported: scenario, bundle: { ...bundle, files: distinct([...bundle.files, ...files]) } };
}

function parsed(bundle: Bundle): Loaded<unknown> {
  const { entry, files } = bundle;
  refuseChanged(files);
  return { exported: parseDataFile(entry, decodeText(entry, readFileSync(entry))).input, bundle };
}

async function defaultExport(given: Bundle): Promise<Loaded<unknown>> {
  const { namespace, bundle } = await evaluate(given);
  // CommonJS that was compiled from an ES module keeps its default export one level down.
  const { __esModule: isCompiled, default: inner } = (namespace.default ?? {}) as Record<string, unknown>;
  const exported = isCompiled ? inner : namespace.default;
  if (exported) return { exported, bundle };
  throw new InputError(
    `${shortPath(bundle.entry)} has no default export. Write: export default defineScenario({ ... }), or defineLearner.`,
  );
}

/** The plug-in that a module exports, by itself or as its scenario's learner. */
export async function loadLearner(given: Bundle): Promise<Loaded<LearnerDefinition>> {
  const isProgram = !isModulePath(given.entry) && !isDataPath(given.entry);
  if (isProgram) return { exported: programInFile(given.entry, given.files), bundle: given };
  const { exported, bundle } = await loadModule(given);
  const found = [exported, (exported as { learner?: unknown }).learner].find(isPlugIn);
  if (found) return { exported: found as LearnerDefinition, bundle };
  throw new InputError(
    `${shortPath(bundle.entry)} exports no learner. Write: export default defineLearner({ name, create }).`,
  );
}

/** Fingerprints the code and data that a run depends on, so that a change to them is noticed. */
export async function describeSources(
  { scenario, learner }: Bundles,
  dataFiles: readonly string[],
): Promise<Sources> {
  const files = [...(scenario?.files ?? []), ...(learner?.files ?? [])];
  for (const path of dataFiles) {
    try {
      files.push({ path: resolve(path), sha256: await hashOfFile(path) });
    } catch {
      throw new InputError(`cannot read ${quote(path)}, which the scenario needs. Put it back.`);
    }
  }
  return {
    ...(scenario && { scenario: scenario.entry }),
    ...(learner && { learner: learner.entry }),
    files: distinct(files),
  };
}

function distinct(files: Sources['files']): Sources['files'] {
  return [...new Map(files.map((file) => [file.path, file])).values()];
}
