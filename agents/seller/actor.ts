import { createActor, type AnyMachineSnapshot, type InspectionEvent } from 'xstate';
import type { MachineRunner } from './runner.js';

/** Runs a machine as an xstate actor, open to inspection. */
export function actorRunner(inspect?: (event: InspectionEvent) => void, id?: string): MachineRunner {
  return (machine) => {
    const actor = createActor(machine, { inspect, id });
    // An action's throw stops the actor and never reaches the sender, so it is fetched and thrown again.
    let failure: { error: unknown } | undefined;
    actor.subscribe({ error: (error) => (failure = { error }) });
    actor.start();
    return {
      send(event) {
        actor.send(event);
        if (failure) throw failure.error;
      },
      snapshot: () => actor.getSnapshot() as AnyMachineSnapshot,
    };
  };
}
