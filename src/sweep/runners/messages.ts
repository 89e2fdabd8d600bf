import type { Outcome } from '../job.js';

/** What a runner tells its pool. It is sent jobs, one at a time. */
export type RunnerMessage =
  | { readonly kind: 'ready' }
  | {
      readonly kind: 'done';
      readonly outcome: Outcome;
      /** False if the run left a trace in the process, which is then used no more. */
      readonly isReusable: boolean;
    };

/** A runner's descriptors are the three standard streams, the channel for messages, and then its lifeline. */
export const LIFELINE_DESCRIPTOR = 4;
