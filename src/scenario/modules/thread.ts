import { randomUUID } from 'node:crypto';
import { register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { findUserLinesWith } from '../../process/user-lines.js';
import { packageFile } from '../../support/package.js';
import type { Answers, HooksData } from './hooks.js';
import { markOf } from './urls.js';

/** A test runner may rewrite `import` in our files, but leaves a data URL to Node. */
const NATIVE =
  'data:text/javascript,export const load = (url) => import(url); export const { resolve } = import.meta;';

interface Native {
  readonly load: (url: string) => Promise<Readonly<Record<string, unknown>>>;
  readonly resolve: (specifier: string) => string;
}

/** The thread in which Node runs our hooks. */
export interface Thread {
  /** Tells these hooks from those of another copy of this package in the same process. */
  readonly token: string;
  /** The loads by id, where the code that the hooks write finds them. */
  readonly loads: Map<string, unknown>;
  readonly import: Native['load'];
  /** Waits for the answer, as `require` and the reading of a stack must. */
  ask<Name extends keyof Answers>(
    name: Name,
    ...args: Parameters<Answers[Name]>
  ): Awaited<ReturnType<Answers[Name]>>;
}

export async function startThread(): Promise<Thread> {
  const native = (await import(NATIVE)) as Native;
  const token = randomUUID().slice(-12);
  const key = `datamarket.modules:${token}`;
  const { port1, port2 } = new MessageChannel();
  const hooks = pathToFileURL(packageFile('dist', 'src', 'scenario', 'modules', 'hooks.js')).href;
  register<HooksData>(`${hooks}?${token}`, {
    parentURL: hooks,
    data: { port: port2, key },
    transferList: [port2],
  });
  const loads = new Map<string, unknown>();
  Object.defineProperty(globalThis, Symbol.for(key), { value: loads });

  const ask: Thread['ask'] = (name, ...args) => {
    port1.postMessage([name, args]);
    // The one call of Node's that waits for a hook.
    native.resolve(key);
    return receiveMessageOnPort(port1)?.message as never;
  };
  findUserLinesWith((url, line, column) => {
    const id = markOf(url);
    if (id === undefined) return undefined;
    const file = fileURLToPath(url);
    const found = ask('lineOf', id, file, line, column);
    return found === undefined ? undefined : { file, line: found };
  });
  return { token, loads, import: native.load, ask };
}
