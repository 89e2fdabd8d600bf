import { map } from 'rxjs';
import type { Offer } from '../../src/market/offer.js';
import type { SellerAgent, Strategy } from '../../src/protocol/agents.js';
import { sellerMachine, type SellerEvent } from './machine.js';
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
      machine.send({ type: 'post', round });
      return { round, offer };
    }),
    learn: map((feedback) => {
      machine.send({ type: 'observe', feedback });
      machine.send(UPDATE);
    }),
  };
}
