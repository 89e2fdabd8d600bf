import type { WorkerOptions } from './queue/serve.js';

/** Serves sweeps from a queue until it is stopped. */
export async function worker(options: WorkerOptions): Promise<void> {
  // BullMQ takes longer to load than most commands take to run.
  const { serve } = await import('./queue/serve.js');
  return serve(options);
}
