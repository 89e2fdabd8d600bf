import type { Reporting } from '../scenario/types.js';

export interface WorkerOptions extends Pick<Reporting, 'onNote'> {
  /** A redis:// URL. */
  readonly queue: string;
  /** Runs at a time. Default: one for each core. */
  readonly workers?: number;
  /** Run generators and plug-ins that come from the queue, with this process's rights. */
  readonly allowCode?: boolean;
  /** Stops the worker. Its unfinished runs go to other workers. */
  readonly signal?: AbortSignal;
}

/** Serves sweeps from a queue until it is stopped. */
export async function worker(options: WorkerOptions): Promise<void> {
  // BullMQ takes longer to load than most commands take to run.
  const { serve } = await import('./queue/serve.js');
  return serve(options);
}
