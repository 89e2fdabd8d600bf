import type { AnyStateMachine, EventObject, MachineContext } from 'xstate';
import type { MachineRunner, RunningMachine } from './runner.js';
import { readTable, type Arguments, type Row } from './transitions.js';

/** What actions and guards are handed. Whatever only an actor has is refused where it is asked for. */
class TableArguments implements Arguments {
  constructor(
    readonly context: MachineContext,
    readonly event: EventObject,
  ) {}

  get self(): never {
    throw new Error('the table runner has no actor to give as "self". Use the xstate engine.');
  }

  get system(): never {
    throw new Error('the table runner has no "system". Use the xstate engine.');
  }

  get spawn(): never {
    throw new Error('the table runner cannot "spawn". Use the xstate engine.');
  }
}

class TableMachine implements RunningMachine {
  #row: Row;
  #context: MachineContext;
  #isBusy = false;

  constructor(machine: AnyStateMachine) {
    const { initial, context } = readTable(machine);
    this.#row = initial;
    this.#context = context;
  }

  send(event: EventObject): void {
    if (this.#isBusy)
      throw new Error(`the table runner got "${event.type}" before it finished the last event`);
    this.#isBusy = true;
    this.#take(event);
    this.#isBusy = false;
  }

  #take(event: EventObject): void {
    const { transitions } = this.#row;
    let args = new TableArguments(this.#context, event);
    for (let k = 0; k < transitions.length; k++) {
      const { eventType, guard, actions, target } = transitions[k];
      if (eventType !== undefined && eventType !== event.type) continue;
      if (guard && !guard(args)) continue;
      for (let a = 0; a < actions.length; a++) {
        const { isAssign, run } = actions[a];
        if (isAssign) args = new TableArguments({ ...args.context, ...(run(args) as object) }, event);
        else run(args);
      }
      this.#context = args.context;
      this.#row = target;
      return;
    }
  }

  snapshot(): ReturnType<RunningMachine['snapshot']> {
    return { value: this.#row.state, context: this.#context };
  }
}

/** Runs a machine from a transition table: as the actor would, without its snapshots and its mailbox. */
export const tableRunner: MachineRunner = (machine) => new TableMachine(machine);
