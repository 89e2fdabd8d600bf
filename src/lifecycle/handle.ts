import { Observable, Subject } from 'rxjs';
import { typeNames } from '../market/market.js';
import { sellerNames } from '../protocol/sellers.js';
import { learnerLabel } from '../protocol/spec.js';
import { narrator, type MarketEvent } from '../simulation/events.js';
import type { Summary } from '../simulation/summary.js';
import { Watched } from './watched.js';
import { RunError } from '../support/errors.js';
import { buyerNames } from '../games/buyer-names.js';
import { RunControl, type ControlOptions, type RunObserver } from './control.js';

/** A run, live or from a log. It starts once the code that first uses either property has finished. */
export interface Run {
  /** Shared by all subscribers. When the last one leaves, the run stops at the end of that round. */
  readonly events: Observable<MarketEvent>;
  /** Resolves also for a run that was stopped, with `complete: false`. */
  readonly summary: Promise<Summary>;
}

/** Wraps the playing of some rounds as the `Run` that users get. */
export function runHandle(
  playRounds: (control: RunControl) => Promise<Summary>,
  options: ControlOptions,
  observer?: RunObserver,
): Run {
  const control = new RunControl(options, observer && [observer]);
  const subject = new Subject<MarketEvent>();
  let summary: Promise<Summary> | undefined;
  let round = 0;
  let isOver = false;
  let thrown: Error | undefined;

  control.onEnd = (totals) => subject.next({ kind: 'end', ...totals });
  control.observers.push(async ({ spec }, books) => {
    // Events cost more than rounds do, so none are made for a run that nobody subscribed to.
    if (!subject.observed) return;
    const { name, seed, market, rounds } = spec;
    const types = typeNames(market);
    const sellers = spec.rivals && sellerNames(spec);
    const names = { types, sellers, identify: await buyerNames(spec) };
    const narrate = narrator(names, (event) => subject.next(event));
    subject.next({
      kind: 'start',
      name,
      size: market.size,
      types: [...types],
      learner: learnerLabel(spec),
      rounds,
      seed,
      ...(sellers && { sellers: [...sellers] }),
    });
    books.listen((played) => {
      round = played.round;
      narrate(played);
    });
  });

  async function play(): Promise<Summary> {
    await Promise.resolve();
    try {
      const result = await control.withSignal(playRounds);
      // Completing can throw too: in a subscriber's `complete`, or in whatever follows `toArray()`.
      if (!thrown) subject.complete();
      if (thrown) throw Object.assign(thrown, { log: result.log ?? undefined });
      isOver = true;
      return result;
    } catch (error) {
      const hadListeners = subject.observed;
      thrown = undefined;
      subject.error(error);
      // If every subscriber handled the error, it must not also crash the process as an unhandled rejection.
      if (hadListeners && !thrown) summary?.catch(() => undefined);
      isOver = true;
      throw error;
    }
  }

  const start = () => (summary ??= play());
  const shared = new Observable<MarketEvent>((subscriber) => {
    const subscription = subject.subscribe(subscriber);
    void start();
    return () => {
      subscription.unsubscribe();
      if (!subject.observed) control.aborted = true;
    };
  });
  const onThrow = (error: unknown) => {
    if (isOver) throw error;
    thrown ??= new RunError(round, error);
    control.aborted = true;
  };
  return {
    events: new Watched(shared, onThrow),
    get summary() {
      return start();
    },
  };
}
