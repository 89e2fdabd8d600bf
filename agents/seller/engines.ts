import { createActor, type AnyStateMachine, type InspectionEvent } from 'xstate';
import { sellerMachine, type Desk, type SellerEvent } from './machine.js';

/** Runs the seller's machine. Each function that it gives sends that event, and throws what the action throws. */
export type Engine = (desk: Desk) => Desk;

/** The machine as an xstate actor, open to inspection. */
export function actorEngine(inspect?: (event: InspectionEvent) => void): Engine {
  return (desk) => {
    const actor = createActor(sellerMachine, { input: desk, inspect });
    // An action's throw stops the actor and never reaches the sender, so it is fetched and thrown again.
    let failure: { error: unknown } | undefined;
    actor.subscribe({ error: (error) => (failure = { error }) });
    actor.start();
    const send = (event: SellerEvent) => {
      actor.send(event);
      if (failure) throw failure.error;
    };
    return {
      post: () => send({ type: 'post' }),
      observe: (feedback) => send({ type: 'observe', feedback }),
      update: () => send({ type: 'update' }),
    };
  };
}

type Action = (args: { context: { desk: Desk }; event: SellerEvent }) => void;

interface Cell {
  readonly next: number;
  readonly action: Action;
}

/** The same machine read into a transition table: no snapshots, no mailbox. */
export function tableEngine(machine: AnyStateMachine = sellerMachine): Engine {
  const states = Object.values(machine.states);
  const initial = states.findIndex(({ key }) => key === machine.config.initial);

  function cell(from: number, type: string): Cell {
    const { transitions, entry, exit, always, after, invoke } = states[from];
    const [transition, ...others] = transitions.get(type) ?? machine.root.transitions.get('*') ?? [];
    const extras =
      others.length + entry.length + exit.length + after.length + invoke.length + (always?.length ?? 0);
    const [name, ...more] = transition.actions;
    if (extras + more.length > 0 || transition.guard || typeof name !== 'string') {
      throw new Error(`the table engine needs one unguarded transition with one named action for "${type}"`);
    }
    const next = transition.target ? states.indexOf(transition.target[0]) : from;
    return { next, action: machine.implementations.actions[name] as Action };
  }

  const [post, observe, update] = ['post', 'observe', 'update'].map((type) =>
    states.map((_, from) => cell(from, type)),
  );
  return (desk) => {
    const context = { desk };
    const [posting, updating] = (['post', 'update'] as const).map((type) => ({ context, event: { type } }));
    let state = initial;
    const take = (column: readonly Cell[]): Action => {
      const { next, action } = column[state];
      state = next;
      return action;
    };
    // Three functions and not one, so that each calls a single action and V8 can inline it.
    return {
      post: () => take(post)(posting),
      observe: (feedback) => take(observe)({ context, event: { type: 'observe', feedback } }),
      update: () => take(update)(updating),
    };
  };
}
