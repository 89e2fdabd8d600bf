import { map } from 'rxjs';
import type { Offer } from '../../src/market/offer.js';
import type { SellerAgent, Strategy } from '../../src/protocol/agents.js';
import { Posting } from '../../src/protocol/messages.js';
import { ObserveEvent, PostEvent, sellerMachine, type SellerEvent } from './machine.js';
import type { MachineRunner } from './runner.js';

const UPDATE: SellerEvent = { type: 'update' };

/** Posts a curve at each tick of the clock, and learns from feedback. The machine decides when each may happen. */
export function sellerAgent(strategy: Strategy, runMachine: MachineRunner): SellerAgent {
  let offer: Offer;
  const machine: { send(event: SellerEvent): void } = runMachine(
    sellerMachine.provide({
      actions: {
        postCurve({ context }) {
          offer = strategy.post(context.round);
        },
        learn({ context }) {
          if (context.feedback) strategy.observe(context.feedback);
        },
      },
    }),
  );
  return {
    post: map((round) => {
      machine.send(new PostEvent(round));
      return new Posting(round, offer);
    }),
    learn: map((feedback) => {
      machine.send(new ObserveEvent(feedback));
      machine.send(UPDATE);
    }),
  };
}
