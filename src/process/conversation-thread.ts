// The thread behind `Conversation`. It starts each program, and passes its lines on one at a time.
import { spawn, type ChildProcess } from 'node:child_process';
import { writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { LIMITS } from '../support/limits.js';
import type { Launch, Opening, Reply, Request } from './conversation.js';

/** How much of the end of a program's stderr is kept, for the message if it fails. */
const KEPT_ERRORS = 2000;
const STDERR = 2;

/**
 * Beside the program, a shell waits on a pipe from this process and then kills their whole group. So even a
 * program that hangs, or has children, does not outlive a SIGKILL of ours. Windows ends children by itself.
 */
const WITH_LIFELINE = '(read _ <&3; kill -9 0) >/dev/null 2>&1 & exec "$@" 3<&-';

function start({ command, cwd, env }: Launch): ChildProcess {
  if (process.platform === 'win32') return spawn(command[0], command.slice(1), { cwd, env });
  // In a group of its own, Ctrl-C does not reach it, and so the run can stop at the end of a round.
  const stdio = ['pipe', 'pipe', 'pipe', 'pipe'] as const;
  return spawn('/bin/sh', ['-c', WITH_LIFELINE, 'sh', ...command], {
    cwd,
    env,
    detached: true,
    stdio: [...stdio],
  });
}

function tend({ port, isAnswered, ...launch }: Opening): void {
  const child = start(launch);
  let output = '';
  let errors = '';
  let how: string | undefined;
  let wanted: 'line' | 'end' | undefined;

  function stop(): void {
    child.kill('SIGKILL');
    child.stdio[3]?.destroy();
  }

  function reply(message: Reply): void {
    port.postMessage(message);
    Atomics.store(isAnswered, 0, 1);
    Atomics.notify(isAnswered, 0);
  }

  function answer(): void {
    if (wanted === 'end') output = '';
    const isOverlong = output.length > LIMITS.servedLineLength;
    const end = output.indexOf('\n');
    if (wanted === 'line' && (end >= 0 || isOverlong)) {
      wanted = undefined;
      reply(end >= 0 ? output.slice(0, end) : output);
      output = output.slice(end + 1);
    } else if (wanted && how !== undefined) {
      wanted = undefined;
      reply({ how, errors });
    }
    // A program that writes without reading must not fill the memory.
    if (isOverlong) child.stdout?.pause();
    else child.stdout?.resume();
  }

  port.on('message', (request: Request) => {
    if (typeof request === 'string') child.stdin?.write(request);
    else if (request.graceMs === 0) stop();
    else {
      child.stdin?.end(request.lastText);
      setTimeout(stop, request.graceMs);
    }
    wanted = typeof request === 'string' ? 'line' : 'end';
    answer();
  });
  port.on('close', stop);
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    answer();
  });
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    errors = (errors + text).slice(-KEPT_ERRORS);
    passOn(text);
  });
  // That it has stopped reading shows when it ends, or falls silent.
  child.stdin?.on('error', () => undefined);
  child.on('error', (error) => (errors ||= error.message));
  child.on('exit', stop);
  child.on('close', (code, signal) => {
    how = signal ? `was killed by ${signal}` : `ended with code ${code}`;
    answer();
  });
}

/** A thread's own `process.stderr` goes through the main thread, which is blocked. */
function passOn(text: string): void {
  try {
    writeSync(STDERR, text);
  } catch {
    // Our own stderr is closed or full.
  }
}

parentPort?.on('message', tend);
