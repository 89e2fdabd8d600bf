import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { runWith, type RunOptions } from '../commands/run.js';
import type { Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { errorCode, InputError, messageOf } from '../support/errors.js';
import { COMMANDS, KEY_HEADER, type RunData } from './data.js';
import { Gate } from './gate.js';
import { pageHtml } from './html.js';
import { recording } from './recorder.js';

/** However many pages are open, the data of a running run is made no more often than this. */
const FRESH_MS = 400;
const FAREWELL_MS = 2000;
/** The answer to a command waits up to this long for the run to obey. */
const OBEY_MS = 2000;
const POLL_MS = 10;
const KEY_BYTES = 24;

export interface WatchOptions extends RunOptions {
  /** Default: any free port. */
  readonly port?: number;
}

export interface Watching {
  readonly url: string;
  readonly run: Run;
  /** Stops serving, once an open page has had the chance to fetch the result. A paused run goes on. */
  close(): Promise<void>;
}

type Reply = readonly [status: number, type: string, body: string];

/** Runs a scenario, and serves its report live on this machine's loopback address. */
export function watch(source: Source, options: WatchOptions = {}): Promise<Watching> {
  return watchRun((control) => runWith(control, source, options), options);
}

export async function watchRun(
  play: (control: RunControl) => Promise<Summary>,
  options: ControlOptions & Pick<WatchOptions, 'port'>,
): Promise<Watching> {
  const recorded = recording();
  const gate = new Gate();
  // Only our page holds the key, and no other site may read that page or frame it.
  const key = randomBytes(KEY_BYTES).toString('hex');
  let final: RunData | undefined;
  let cached = { text: 'null', at: -Infinity };
  let isAwaited = false;
  const current = () =>
    final ?? (recorded.recorder && { ...recorded.recorder.data(), isPaused: gate.isPaused }) ?? null;

  async function answer({ url, method, headers }: IncomingMessage): Promise<Reply> {
    // Another site's page could reach this port under that site's own name.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? ''))
      return [403, 'text/plain', 'Forbidden'];
    const command = COMMANDS.find((name) => url === `/${name}`);
    if (command) {
      const isOurs =
        method === 'POST' &&
        headers[KEY_HEADER] === key &&
        (headers.origin ?? `http://${headers.host}`) === `http://${headers.host}`;
      if (!isOurs) return [403, 'text/plain', 'Forbidden'];
      gate[command]();
      await until(() => gate.isSettled || final !== undefined, OBEY_MS);
    } else if (url !== '/' && url !== '/data') return [404, 'text/plain', 'Not found'];
    isAwaited = !final;
    if (url === '/') return [200, 'text/html', pageHtml(current(), key)];
    if (final || command || performance.now() - cached.at > FRESH_MS)
      cached = { text: JSON.stringify(current()), at: performance.now() };
    return [200, 'application/json', cached.text];
  }

  const server = await listening(answer, options.port);
  const run = runHandle(
    async (control) => {
      control.gate = () => gate.pass(control);
      try {
        const summary = await play(control);
        final = recorded.recorder?.data(summary);
        return summary;
      } catch (error) {
        final = recorded.recorder && { ...recorded.recorder.data(), live: false, failure: messageOf(error) };
        throw error;
      }
    },
    options,
    recorded.observer,
  );
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    run,
    async close() {
      await until(() => !isAwaited, FAREWELL_MS);
      const closed = once(server.close(), 'close');
      await Promise.race([closed, setTimeout(FRESH_MS)]);
      server.closeAllConnections();
      gate.resume();
    },
  };
}

async function until(condition: () => boolean, mostMs: number): Promise<void> {
  for (let waited = 0; !condition() && waited < mostMs; waited += POLL_MS) await setTimeout(POLL_MS);
}

async function listening(answer: (request: IncomingMessage) => Promise<Reply>, port = 0): Promise<Server> {
  const server = createServer((request, response) => {
    void answer(request).then(([status, type, body]) => {
      const headers = {
        'content-type': `${type}; charset=utf-8`,
        'cache-control': 'no-store',
        'x-frame-options': 'DENY',
      };
      response.writeHead(status, headers).end(body);
    });
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw new InputError(
      `--port: cannot serve on ${port} (${errorCode(error)}). Choose another, or leave it out.`,
    );
  }
  return server;
}
