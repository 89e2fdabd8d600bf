import type {
  AnyStateMachine,
  AnyStateNode,
  AnyTransitionDefinition,
  EventObject,
  MachineContext,
} from 'xstate';

// Reads a machine into a table. It lists what the table can do, and refuses all else, so that an edit to the
// machine, or a feature of a later xstate, is never ignored.

const MACHINE_KEYS = ['id', 'description', 'context', 'initial', 'states', 'on'];
const STATE_KEYS = ['description', 'on'];
const TRANSITION_KEYS = ['description', 'target', 'guard', 'actions'];
const ANY_EVENT = '*';

export interface Arguments {
  readonly context: MachineContext;
  readonly event: EventObject;
}

type Implementation = (args: Arguments) => unknown;

interface Action {
  /** If so, `run` gives the changes to the context. */
  readonly isAssign: boolean;
  readonly run: Implementation;
}

interface Transition {
  /** Undefined for any event. */
  readonly eventType: string | undefined;
  readonly guard: Implementation | undefined;
  readonly actions: readonly Action[];
  readonly target: Row;
}

/** A state, and its transitions in the order in which the actor tries them. */
export interface Row {
  readonly state: string;
  readonly transitions: Transition[];
}

function refuse(what: string): never {
  throw new Error(`the table runner cannot run ${what}. Teach it to, or use the xstate engine.`);
}

function refuseOtherKeys(config: object, allowed: readonly string[], place: string): void {
  const other = Object.entries(config).find(([key, value]) => value !== undefined && !allowed.includes(key));
  if (other) refuse(`"${other[0]}" in ${place}`);
}

export function readTable(machine: AnyStateMachine): { initial: Row; context: MachineContext } {
  const { context = {}, initial } = machine.config as { context?: unknown; initial?: unknown };
  refuseOtherKeys(machine.config, MACHINE_KEYS, 'the machine');
  if (typeof context !== 'object') refuse('a context that is not a plain object');
  if (typeof initial !== 'string') refuse('an initial state that is not a name');

  const states = Object.values<AnyStateNode>(machine.states);
  const rows = new Map<AnyStateNode, Row>(
    states.map((state) => [state, { state: state.key, transitions: [] }]),
  );
  const rowOf = (state: AnyStateNode) => rows.get(state) ?? refuse(`the target "${state.id}"`);
  for (const [state, row] of rows) {
    refuseOtherKeys(state.config, STATE_KEYS, `the state "${state.key}"`);
    for (const transition of [state, machine.root].flatMap(transitionsOf)) {
      const { actions, target } = transition;
      const eventType = transition.eventType as string;
      const guard: unknown = transition.guard;
      if (target && target.length !== 1) refuse('a transition with several targets');
      row.transitions.push({
        eventType: eventType === ANY_EVENT ? undefined : eventType,
        guard: guard === undefined ? undefined : readGuard(guard, machine),
        actions: actions.map((action) => readAction(action, machine)),
        target: target ? rowOf(target[0]) : row,
      });
    }
  }
  return { initial: rowOf(machine.states[initial]), context: context ?? {} };
}

/** Those for a named event come before those for any event. */
function transitionsOf(state: AnyStateNode): AnyTransitionDefinition[] {
  for (const [eventType, given] of Object.entries<unknown>(state.config.on ?? {})) {
    if (eventType !== ANY_EVENT && eventType.includes(ANY_EVENT)) refuse(`the wildcard "${eventType}"`);
    for (const config of [given].flat()) {
      if (typeof config === 'object' && config) refuseOtherKeys(config, TRANSITION_KEYS, `"${eventType}"`);
    }
  }
  const all = [...state.transitions.values()].flat();
  const isForAnyEvent = ({ eventType }: AnyTransitionDefinition) => eventType === ANY_EVENT;
  return [...all.filter((transition) => !isForAnyEvent(transition)), ...all.filter(isForAnyEvent)];
}

function functionFor(given: unknown, named: Readonly<Record<string, unknown>>, noun: string): Implementation {
  const found = typeof given === 'string' ? named[given] : given;
  if (typeof found === 'function') return found as Implementation;
  return refuse(`the ${noun} ${JSON.stringify(given)}, which is no function or name of one`);
}

function readGuard(given: unknown, machine: AnyStateMachine): Implementation {
  const guard = functionFor(given, machine.implementations.guards, 'guard');
  // xstate marks and, or, not and stateIn with `check`.
  return 'check' in guard ? refuse('a built-in guard') : guard;
}

function readAction(given: unknown, machine: AnyStateMachine): Action {
  const action = functionFor(given, machine.implementations.actions, 'action');
  // xstate marks its built-in actions with `resolve`.
  if (!('resolve' in action)) return { isAssign: false, run: action };
  const { type, assignment } = action as { type?: string; assignment?: Implementation | object };
  if (type !== 'xstate.assign' || !assignment) return refuse(`the action "${type}"`);
  if (typeof assignment === 'function') return { isAssign: true, run: assignment as Implementation };
  const byKey = Object.entries(assignment) as [string, unknown][];
  const valueOf = (value: unknown, args: Arguments) =>
    typeof value === 'function' ? (value as Implementation)(args) : value;
  return {
    isAssign: true,
    run: (args) => Object.fromEntries(byKey.map(([key, value]) => [key, valueOf(value, args)])),
  };
}
