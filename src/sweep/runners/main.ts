// The program of a runner: a process that plays a sweep's runs, one at a time.
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { isInPackage } from '../../scenario/modules/path.js';
import { dieWithParent } from '../../process/lifeline.js';
import { LIMITS, MEGABYTE } from '../../support/limits.js';
import { catchStrays, GRACE_MS } from '../../process/strays.js';
import { runJob, type Job } from '../job.js';
import { LIFELINE_DESCRIPTOR, type RunnerMessage } from './messages.js';

/** Node never frees a module, so a runner that loads one for every run is replaced at this size. */
const MOST_REUSED_HEAP = 200 * MEGABYTE;

const send = process.send?.bind(process) as (message: RunnerMessage) => void;
// An author's code must find no channel to write to, as in a process of its own.
process.send = undefined;
dieWithParent({ descriptor: LIFELINE_DESCRIPTOR, mostBytes: LIMITS.runnerBytes });
// Ctrl-C reaches every process of a terminal. It is for the pool to say what stops.
process.on('SIGINT', () => undefined);

let stray: Error | undefined;
const exit = catchStrays((error) => (stray ??= error));
const { cache } = createRequire(import.meta.url);

/** All that we can see of what one run could leave for the next. */
function traces(): string {
  const globals = Reflect.ownKeys(globalThis)
    .map(String)
    .filter((key) => !/^Symbol\(datamarket\./.test(key));
  const ownModules = Object.keys(cache).filter((file) => !isInPackage(file));
  // Standard streams open when they are first used, and files close a moment after they are read.
  const pending = process
    .getActiveResourcesInfo()
    .filter((name) => !/^(Pipe|TTY|Process)Wrap$|^CloseReq$/.test(name));
  return JSON.stringify([globals, Object.keys(process), process.env, process.cwd(), ownModules, pending]);
}

async function play(job: Job): Promise<void> {
  await setImmediate();
  const before = traces();
  const outcome = await runJob(job, () => {
    if (stray) throw stray;
  });
  await setImmediate();
  // Installed packages are loaded once in a process, and may keep state.
  const usesPackages = job.sources.files.some(({ path }) => isInPackage(path));
  const isClean = !stray && !usesPackages && traces() === before;
  const isSmall = process.memoryUsage().heapUsed < MOST_REUSED_HEAP;
  send({ kind: 'done', outcome, isReusable: isClean && isSmall });
}

process.on('message', (job: Job) => void play(job));
process.on('disconnect', () => setTimeout(exit, GRACE_MS).unref());
send({ kind: 'ready' });
