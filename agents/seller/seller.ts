import { defer, filter, map } from 'rxjs';
import type { SellerAgent, Strategy } from '../../src/protocol/agents.js';
import type { Feedback, Opening, Posting } from '../../src/protocol/messages.js';
import { sellerMachine, type SellerEvent } from './machine.js';
import type { MachineRunner } from './runner.js';

const UPDATE: SellerEvent = { type: 'update' };

/** Posts a curve when a round opens, and learns from its feedback. The machine decides when each may happen. */
export function sellerAgent(strategy: Strategy, runMachine: MachineRunner): SellerAgent {
  return (inbox) =>
    defer(() => {
      let posting: Posting | undefined;
      const machine: { send(event: SellerEvent): void } = runMachine(
        sellerMachine.provide({
          actions: {
            postCurve({ context: { round } }) {
              posting = { round, offer: strategy.post(round) };
            },
            learn({ context: { feedback } }) {
              if (feedback) strategy.observe(feedback);
            },
          },
        }),
      );

      function replyTo(message: Opening | Feedback): Posting | undefined {
        posting = undefined;
        if (message.kind === 'open') machine.send({ type: 'post', round: message.round });
        else {
          machine.send({ type: 'observe', feedback: message });
          machine.send(UPDATE);
        }
        return posting;
      }

      return inbox.pipe(
        map(replyTo),
        filter((reply) => reply !== undefined),
      );
    });
}
