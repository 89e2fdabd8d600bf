import type { AnyStateMachine, EventObject, MachineContext } from 'xstate';
import type { MachineRunner, RunningMachine } from './runner.js';
import { readTable, type Arguments, type Row } from './transitions.js';

/**
 * What actions and guards are handed: one object for a machine's life, which holds its context. Whatever only an
 * actor has is refused where it is asked for.
 */
class TableArguments implements Arguments {
  event!: EventObject;

  constructor(public context: MachineContext) {}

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
  readonly #arguments: TableArguments;
  /** The keys of the context. */
  #keys: readonly string[];
  #isBusy = false;

  constructor(machine: AnyStateMachine) {
    const { initial, context } = readTable(machine);
    this.#row = initial;
    this.#arguments = new TableArguments(context);
    this.#keys = Object.keys(context);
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
    const given = this.#arguments;
    given.event = event;
    for (let k = 0; k < transitions.length; k++) {
      const { eventType, guard, actions, target } = transitions[k];
      if (eventType !== event.type && eventType !== undefined) continue;
      if (guard !== undefined && !guard(given)) continue;
      for (let a = 0; a < actions.length; a++) {
        const { isAssign, run } = actions[a];
        const result = run(given);
        if (isAssign) given.context = this.#assigned(result as MachineContext);
      }
      this.#row = target;
      return;
    }
  }

  /** A merge costs more than all else in a transition, and changes that give every key need none. */
  #assigned(changes: MachineContext): MachineContext {
    let matched = 0;
    for (const key in changes) {
      if (key !== this.#keys[matched]) return this.#merged(changes);
      matched++;
    }
    return matched === this.#keys.length && changes ? changes : this.#merged(changes);
  }

  #merged(changes: MachineContext): MachineContext {
    const merged = { ...this.#arguments.context, ...changes };
    this.#keys = Object.keys(merged);
    return merged;
  }

  snapshot(): ReturnType<RunningMachine['snapshot']> {
    return { value: this.#row.state, context: this.#arguments.context };
  }
}

/** Runs a machine from a transition table: as the actor would, without its snapshots and its mailbox. */
export const tableRunner: MachineRunner = (machine) => new TableMachine(machine);
