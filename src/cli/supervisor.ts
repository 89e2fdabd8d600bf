import { spawn, type StdioOptions } from 'node:child_process';
import { splitLabel } from '../scenario/label.js';
import { isModulePath, isPython } from '../scenario/modules/path.js';
import { dieWithParent } from '../process/lifeline.js';

// `run` and `resume` catch Ctrl-C to stop cleanly, but a handler never runs while an author's code is in an
// endless loop. So with such code they run in a child, and this process stays free to act on a second signal.

export const INTERRUPTED = 130;
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Tells the child which of its descriptors is the lifeline. */
const LIFELINE_VARIABLE = 'DATAMARKET_LIFELINE';
const STANDARD_STREAMS = 3;

const namesCode = (arg: string) => [isModulePath, isPython].some((is) => is(splitLabel(arg)?.learner ?? arg));

export function needsSupervisor([command, ...args]: readonly string[]): boolean {
  // A debugger must reach the process that runs the code.
  if (process.execArgv.some((flag) => flag.startsWith('--inspect'))) return false;
  return (
    ['resume', 'branch'].includes(command) || (['run', 'serve'].includes(command) && args.some(namesCode))
  );
}

/** Whether this process is a supervisor's child. If so, it will not outlive it. */
export function joinSupervisor(): boolean {
  const descriptor = process.env[LIFELINE_VARIABLE];
  if (descriptor === undefined) return false;
  delete process.env[LIFELINE_VARIABLE];
  dieWithParent({ descriptor: Number(descriptor) });
  return true;
}

export function supervise(): void {
  const stdio = inheritedDescriptors();
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: [...stdio, 'pipe'] as StdioOptions,
    env: { ...process.env, [LIFELINE_VARIABLE]: String(stdio.length) },
  });
  let signals = 0;
  const onSignal = (signal: NodeJS.Signals) => {
    signals++;
    if (signals > 1) child.kill('SIGKILL');
    // On Windows the console has told the child already, and any signal from here would kill it.
    else if (process.platform !== 'win32') child.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  child.on('exit', (code, signal) => {
    const exitCode = code ?? (signals > 0 ? INTERRUPTED : 1);
    // Left to end by itself, Node drops its handlers first, and one more signal would replace the exit code.
    const exit = () => process.exit(exitCode);
    if (signals > 1 && signal)
      process.stderr.write('Killed. If the run has a log, "datamarket resume" continues it.\n', exit);
    else if (signals === 0 && signal)
      process.stderr.write(
        `datamarket: the run was killed by ${signal}. It may have run out of memory.\n`,
        exit,
      );
    else exit();
  });
}

/** The standard streams, and those that the shell opened for an argument such as >(gzip > run.jsonl.gz). */
function inheritedDescriptors(): (number | 'ignore')[] {
  const named = process.argv
    .flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(arg)?.[1] ?? [])
    .map(Number);
  const length = Math.max(STANDARD_STREAMS, ...named.map((descriptor) => descriptor + 1));
  return Array.from({ length }, (_, descriptor) =>
    descriptor < STANDARD_STREAMS || named.includes(descriptor) ? descriptor : 'ignore',
  );
}
