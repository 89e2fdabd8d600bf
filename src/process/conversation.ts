import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { packageFile } from '../support/package.js';

/** How to start a program. */
export interface Launch {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** What the thread is given for each program. It sets `isAnswered` to 1 whenever it has posted a `Reply`. */
export interface Opening extends Launch {
  readonly port: MessagePort;
  readonly isAnswered: Int32Array;
}

/** Text for the program, after which its next line is wanted. An object asks for the end instead. */
export type Request = string | { readonly lastText: string; readonly graceMs: number };

/** A line, or how the program ended and the last that it wrote to stderr. */
export type Reply = string | { readonly how: string; readonly errors: string };

/** On top of a program's grace, for the thread to answer. */
const THREAD_MS = 2000;

let thread: Worker | undefined;

/** Lines to and from another program. Rounds do not wait for promises, so a thread tends it while this one blocks. */
export class Conversation {
  readonly #port: MessagePort;
  readonly #isAnswered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

  constructor(launch: Launch) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    thread ??= new Worker(packageFile('dist', 'src', 'process', 'conversation-thread.js'), { execArgv: [] });
    thread.unref();
    thread.postMessage({ ...launch, port: port2, isAnswered: this.#isAnswered } satisfies Opening, [port2]);
  }

  say(text: string): void {
    this.#port.postMessage(text);
  }

  /** The answer to the last `say`. Undefined if none comes in time. */
  hear(milliseconds: number): Reply | undefined {
    for (;;) {
      Atomics.store(this.#isAnswered, 0, 0);
      const reply = receiveMessageOnPort(this.#port);
      if (reply) return reply.message as Reply;
      if (Atomics.wait(this.#isAnswered, 0, 0, milliseconds) === 'timed-out') return undefined;
    }
  }

  /** Closes the program's input, and kills it and its children after `graceMs`. Gives the last of its stderr. */
  end(lastText: string, graceMs: number): string {
    this.#port.postMessage({ lastText, graceMs } satisfies Request);
    let reply: Reply | undefined;
    do reply = this.hear(graceMs + THREAD_MS);
    while (typeof reply === 'string');
    this.#port.close();
    return reply?.errors ?? '';
  }
}
