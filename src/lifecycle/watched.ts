import { Observable, type Observer, type OperatorFunction, type Subscription } from 'rxjs';

/**
 * An Observable whose subscribers cannot fail unnoticed. RxJS reports a subscriber's throw later and
 * elsewhere, as an uncaught exception; here it goes to `onThrow`, also at the far end of a pipe.
 */
export class Watched<T> extends Observable<T> {
  constructor(
    private readonly inner: Observable<T>,
    private readonly onThrow: (error: unknown) => void,
  ) {
    super();
  }

  override subscribe(
    given?: Partial<Observer<T>> | ((value: T) => void) | null,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    // An operator's own subscriber turns throws into errors, and must be kept whole to unsubscribe early.
    if (given && 'unsubscribe' in given && 'add' in given) return this.inner.subscribe(given);
    const observer: Partial<Observer<T>> =
      typeof given === 'object' && given !== null
        ? given
        : { next: given ?? undefined, error: error ?? undefined, complete: complete ?? undefined };
    const watched = (callback: () => void) => {
      try {
        callback();
      } catch (thrown) {
        this.onThrow(thrown);
      }
    };
    return this.inner.subscribe({
      next: (value) => watched(() => observer.next?.(value)),
      error: (thrown) => (observer.error ? watched(() => observer.error?.(thrown)) : this.onThrow(thrown)),
      complete: () => watched(() => observer.complete?.()),
    });
  }

  override pipe<R>(...operators: OperatorFunction<never, R>[]): Observable<R> {
    const piped = (operators as OperatorFunction<unknown, unknown>[]).reduce<Observable<unknown>>(
      (source, operator) => operator(source),
      this.inner,
    );
    return new Watched(piped as Observable<R>, this.onThrow);
  }
}
