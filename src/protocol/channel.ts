import { Observable, Subscription } from 'rxjs';

type Listener<T> = (message: T) => void;

/**
 * A hot RxJS stream between agents. It differs from a Subject in one way that matters: a throw in a
 * listener reaches whoever sent the message, so the round fails instead of carrying on.
 */
export class Channel<T> extends Observable<T> {
  /** The listeners chained into one function. A lone listener is called directly, so V8 can inline it. */
  send: Listener<T> = () => undefined;
  #listeners: readonly Listener<T>[] = [];

  constructor() {
    super((subscriber) => this.listen((message) => subscriber.next(message)));
  }

  /** Like `subscribe`, without the wrapper in which RxJS swallows a throw. */
  listen(listener: Listener<T>): Subscription {
    this.#connect([...this.#listeners, listener]);
    return new Subscription(() => this.#connect(this.#listeners.filter((other) => other !== listener)));
  }

  #connect(listeners: readonly Listener<T>[]): void {
    this.#listeners = listeners;
    this.send = listeners.length > 0 ? listeners.reduce(inTurn) : () => undefined;
  }
}

function inTurn<T>(first: Listener<T>, second: Listener<T>): Listener<T> {
  return (message) => {
    first(message);
    second(message);
  };
}
