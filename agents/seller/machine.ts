import { assign, setup } from 'xstate';
import type { Feedback } from '../../src/protocol/messages.js';
import { plainConstructor } from '../../src/support/plain.js';

export type PostEvent = { readonly type: 'post'; readonly round: number };
export type ObserveEvent = { readonly type: 'observe'; readonly feedback: Feedback };
export type SellerEvent = PostEvent | ObserveEvent | { readonly type: 'update' };

export interface SellerContext {
  /** The round that is being played, or was played last. */
  readonly round: number;
  /** What the seller has heard of that round, once she has. */
  readonly feedback: Feedback | undefined;
}

export const PostEvent = plainConstructor<PostEvent, [number]>(function (round) {
  this.type = 'post';
  this.round = round;
});

export const ObserveEvent = plainConstructor<ObserveEvent, [Feedback]>(function (feedback) {
  this.type = 'observe';
  this.feedback = feedback;
});

export const SellerContext = plainConstructor<SellerContext, [number, Feedback | undefined]>(
  function (round, feedback) {
    this.round = round;
    this.feedback = feedback;
  },
);

/** The one definition of the seller's round. The seller agent provides `postCurve` and `learn`. */
export const sellerMachine = setup({
  types: { context: {} as SellerContext, events: {} as SellerEvent },
  guards: {
    isForThisRound: ({ context, event }) =>
      event.type === 'observe' && event.feedback.round === context.round,
  },
  actions: {
    // Each gives the whole context, which spares the table runner a merge.
    openRound: assign(({ context, event }) =>
      event.type === 'post' ? new SellerContext(event.round, undefined) : context,
    ),
    keepFeedback: assign(({ context, event }) =>
      event.type === 'observe' ? new SellerContext(context.round, event.feedback) : context,
    ),
    postCurve: () => undefined,
    learn: () => undefined,
    refuse: ({ event }) => {
      throw new Error(`the seller got "${event.type}" out of order`);
    },
  },
}).createMachine({
  id: 'seller',
  context: { round: 0, feedback: undefined },
  initial: 'posting',
  states: {
    posting: { on: { post: { target: 'observing', actions: ['openRound', 'postCurve'] } } },
    observing: { on: { observe: { guard: 'isForThisRound', target: 'updating', actions: 'keepFeedback' } } },
    updating: { on: { update: { target: 'posting', actions: 'learn' } } },
  },
  // Left alone, an actor ignores an event that its state has no use for.
  on: { '*': { actions: 'refuse' } },
});
