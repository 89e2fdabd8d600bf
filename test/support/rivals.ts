import { run } from '../../src/index.js';
import { eventsOf, quiet } from './index.js';

export const fixedAt = (...pairs) => ({
  kind: 'fixed',
  steps: pairs.map(([upTo, price]) => ({ upTo, price })),
});

/** A plug-in that posts these curves in turn, and keeps all that it is told. */
export function scripted(curves, heard = []) {
  return {
    name: 'scripted',
    create: () => ({
      post: (round) => curves[(round - 1) % curves.length],
      observe: (feedback) => void heard.push(feedback),
    }),
  };
}

/** A run's events by round: every `posts`, the `arrival`, and the `sale` if there was one. */
export async function playedRounds(scenario, options = {}) {
  const started = run(scenario, { ...quiet, ...options });
  const events = await eventsOf(started);
  const rounds = Array.from({ length: events[0].rounds }, () => ({ posts: [] }));
  for (const event of events.slice(1, -1)) {
    if (event.kind === 'post') rounds[event.round - 1].posts.push(event);
    else rounds[event.round - 1][event.kind] = event;
  }
  return { rounds, events, summary: await started.summary };
}
