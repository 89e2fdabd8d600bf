import { Redis } from 'ioredis';
import { codeOf, InputError, messageOf } from '../../support/errors.js';

export const QUEUE_NAME = 'datamarket';
const PATIENCE_MS = 4000;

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

export function unreachable(url: string, cause: unknown): Error {
  const reason = codeOf(cause) ?? messageOf(cause);
  const cure = /WRONGPASS|NOAUTH/.test(reason)
    ? 'Check the password in the URL.'
    : 'Check the address, and that it runs.';
  return new Error(`cannot use Redis at ${addressOf(url)} (${reason.replace(/\.$/, '')}). ${cure}`);
}

/** Connects, or fails within seconds. A worker then waits out any outage; a submitter gives up, and is run again. */
export async function connect(url: string, role: 'submitter' | 'worker'): Promise<Redis> {
  addressOf(url);
  let wasReady = false;
  let failure: unknown = 'no answer';
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: PATIENCE_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    ...(role === 'submitter' && { commandTimeout: 5 * PATIENCE_MS }),
    retryStrategy: (attempt) => (wasReady && (role === 'worker' || attempt <= 8) ? 500 : null),
  });
  redis.on('error', (error) => (failure = error));
  const timer = setTimeout(() => redis.disconnect(), PATIENCE_MS);
  try {
    await redis.connect();
    await redis.ping();
    wasReady = true;
    return redis;
  } catch (error) {
    redis.disconnect();
    throw unreachable(url, /NOAUTH/.test(messageOf(error)) ? error : failure);
  } finally {
    clearTimeout(timer);
  }
}
