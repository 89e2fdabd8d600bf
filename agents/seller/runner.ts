import type { AnyStateMachine, EventObject, MachineContext } from 'xstate';

export interface RunningMachine {
  /** Takes the event's transition, and throws what an action or a guard throws. */
  send(event: EventObject): void;
  snapshot(): { readonly value: unknown; readonly context: MachineContext };
}

/** Starts a machine. */
export type MachineRunner = (machine: AnyStateMachine) => RunningMachine;
