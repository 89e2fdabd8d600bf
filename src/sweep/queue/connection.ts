import { Redis } from 'ioredis';
import { errorCode, InputError, messageOf } from '../../support/errors.js';

/** How long a first connection may take. */
const CONNECT_MS = 4000;
/** How long a submitter waits for a Redis that it has lost. */
const OUTAGE_MS = 20_000;
const RETRY_MS = 500;

/** The queue's address without its credentials: the only form that is ever shown. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // An unescaped "/", "?" or "#" in a password would move part of it into the host or the path.
  if (parsed && /^rediss?:$/.test(parsed.protocol) && parsed.host && /^(\/\d*)?$/.test(parsed.pathname)) {
    if (!`${parsed.search}${parsed.hash}`.includes('@')) return `${parsed.protocol}//${parsed.host}`;
  }
  throw new InputError(
    '--queue: expected redis://[user:password@]host:port[/db]. Percent-encode signs in the password.',
  );
}

/** What Redis's own error codes mean for the user. */
const CURES: readonly [RegExp, string][] = [
  [/WRONGPASS|NOAUTH/, 'Check the password in the URL.'],
  [/\bOOM\b/, 'It is full: raise its maxmemory, or drop --logs.'],
  [/READONLY/, 'It is a replica: give the address of the primary.'],
  [/NOPERM/, 'Give this user the right to that command.'],
  [/MISCONF/, 'It cannot save to its disk: see its log.'],
];

export function redisProblem(url: string, cause: unknown): Error {
  const reason = (errorCode(cause) ?? messageOf(cause)).replace(/\.? script: .*|\.$/s, '');
  const cure = CURES.find(([pattern]) => pattern.test(reason))?.[1] ?? 'Check the address, and that it runs.';
  return new Error(`cannot use Redis at ${addressOf(url)} (${reason}). ${cure}`);
}

/** BullMQ would print this warning itself, so its check is switched off wherever it connects. */
export async function noteEviction(
  redis: Redis,
  url: string,
  onNote?: (note: string) => void,
): Promise<void> {
  const policy = /^maxmemory_policy:(\S+)/m.exec(await redis.info('memory').catch(() => ''))?.[1];
  if (policy === undefined || policy === 'noeviction') return;
  onNote?.(
    `Redis at ${addressOf(url)} evicts keys (${policy}), so runs may be repeated. Set its maxmemory-policy to noeviction.`,
  );
}

/** Waits for a request, but no longer than `ms`: one made while Redis is away waits until it is back. */
export async function briefly(request: Promise<unknown>, ms = CONNECT_MS / 2): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([
    request.catch(() => undefined),
    new Promise((resolve) => (timer = setTimeout(resolve, ms))),
  ]);
  clearTimeout(timer);
}

/** Connects, or fails within seconds. A worker then waits out any outage; a submitter gives up, and is run again. */
export async function connect(url: string, role: 'submitter' | 'worker'): Promise<Redis> {
  addressOf(url);
  let wasReady = false;
  let failure: unknown = 'no answer';
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    ...(role === 'submitter' && { commandTimeout: OUTAGE_MS }),
    retryStrategy: (attempt) =>
      wasReady && (role === 'worker' || attempt * RETRY_MS <= OUTAGE_MS) ? RETRY_MS : null,
  });
  redis.on('error', (error) => (failure = error));
  const timer = setTimeout(() => redis.disconnect(), CONNECT_MS);
  try {
    await redis.connect();
    await redis.ping();
    wasReady = true;
    return redis;
  } catch (error) {
    redis.disconnect();
    throw redisProblem(url, /NOAUTH/.test(messageOf(error)) ? error : failure);
  } finally {
    clearTimeout(timer);
  }
}
