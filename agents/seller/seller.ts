import { map, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import type { Offer } from '../../src/market/offer.js';
import type { Offers } from '../../src/market/offers.js';
import type { SellerAgent, Strategy } from '../../src/protocol/agents.js';
import { Posting, type Feedback } from '../../src/protocol/messages.js';
import { JointPosting } from '../../src/protocol/rounds.js';
import { ObserveEvent, PostEvent, sellerMachine, type SellerEvent } from './machine.js';
import type { MachineRunner } from './runner.js';

const UPDATE: SellerEvent = { type: 'update' };

/** A strategy behind a machine of its own, which decides when it may post and when it may learn. */
function onMachine(strategy: Strategy, runMachine: MachineRunner): Strategy {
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
    post(round) {
      machine.send(new PostEvent(round));
      return offer;
    },
    observe(feedback) {
      machine.send(new ObserveEvent(feedback));
      machine.send(UPDATE);
    },
  };
}

/** Posts a curve at each tick of the clock, and learns from feedback. */
export function sellerAgent(strategy: Strategy, runMachine: MachineRunner): SellerAgent {
  const seller = onMachine(strategy, runMachine);
  return {
    post: map((round) => new Posting(round, seller.post(round))),
    learn: map((feedback) => seller.observe(feedback)),
  };
}

/**
 * Several sellers, each with her own operator on both streams. A tick passes them all before their curves are joined,
 * so nobody sees another's first. Feedback comes as a list by seat, from which each takes her own.
 */
export function rivalAgents(
  strategies: readonly Strategy[],
  runnerOf: (seat: number) => MachineRunner,
  join: (all: readonly Offer[]) => Offers,
): SellerAgent<readonly Feedback[]> {
  const sellers = strategies.map((strategy, seat) => onMachine(strategy, runnerOf(seat)));
  const posted: Offer[] = [];
  const posting = sellers.map((seller, seat) =>
    map((round: number) => {
      posted[seat] = seller.post(round);
      return round;
    }),
  );
  const learning = sellers.map((seller, seat) =>
    map((heard: readonly Feedback[]) => {
      seller.observe(heard[seat]);
      return heard;
    }),
  );
  return {
    post: (clock) => through(clock, posting).pipe(map((round) => new JointPosting(round, join(posted)))),
    learn: (heard) => through(heard, learning),
  };
}

function through<T>(source: Observable<T>, operators: readonly MonoTypeOperatorFunction<T>[]): Observable<T> {
  return operators.reduce((stream, operator) => stream.pipe(operator), source);
}
