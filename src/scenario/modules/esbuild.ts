import { build, stop, type BuildOptions, type Metafile, type OutputFile } from 'esbuild';
import { messageOf } from '../../support/errors.js';

const SERVICE_GONE = /The service (is no longer running|was stopped)/;

/** Makes esbuild find files as Node does, and keep all that Node would run. */
const AS_IN_NODE = {
  platform: 'node',
  target: `node${process.versions.node}`,
  conditions: [],
  mainFields: ['main'],
  treeShaking: false,
  ignoreAnnotations: true,
  write: false,
  metafile: true,
  logLevel: 'silent',
} satisfies BuildOptions;

interface Built {
  readonly metafile: Metafile;
  readonly outputFiles: OutputFile[];
}

/** Runs esbuild in memory. */
export async function esbuild(options: BuildOptions): Promise<Built> {
  const attempt = () => build({ ...AS_IN_NODE, ...options }) as Promise<Built>;
  try {
    return await attempt();
  } catch (error) {
    if (!SERVICE_GONE.test(messageOf(error))) throw error;
    // esbuild does not notice by itself that its process was killed, and a worker may live for weeks.
    await stop();
    return attempt();
  }
}
