import { setup } from 'xstate';
import type { Feedback } from '../../src/protocol/messages.js';

export type SellerEvent =
  | { readonly type: 'post' }
  | { readonly type: 'observe'; readonly feedback: Feedback }
  | { readonly type: 'update' };

/** What the seller does at each stage. The machine decides when. */
export interface Desk {
  readonly post: () => void;
  readonly observe: (feedback: Feedback) => void;
  readonly update: () => void;
}

/** The one definition of a round. Both engines run it. */
export const sellerMachine = setup({
  types: { context: {} as { desk: Desk }, input: {} as Desk, events: {} as SellerEvent },
  actions: {
    post: ({ context }) => context.desk.post(),
    observe: ({ context, event }) => {
      if (event.type === 'observe') context.desk.observe(event.feedback);
    },
    update: ({ context }) => context.desk.update(),
    refuse: ({ event }) => {
      throw new Error(`the seller got "${event.type}" out of order`);
    },
  },
}).createMachine({
  id: 'seller',
  context: ({ input }) => ({ desk: input }),
  initial: 'posting',
  states: {
    posting: { on: { post: { target: 'observing', actions: 'post' } } },
    observing: { on: { observe: { target: 'updating', actions: 'observe' } } },
    updating: { on: { update: { target: 'posting', actions: 'update' } } },
  },
  // Left alone, an actor ignores an event that its state has no use for.
  on: { '*': { actions: 'refuse' } },
});
