import { isObservable, Subject, type OperatorFunction, type Subscription } from 'rxjs';
import { blame } from '../../src/protocol/plug-in.js';
import { InputError } from '../../src/support/errors.js';
import { quote } from '../../src/support/text.js';

const AT_ONCE = 'Answer each message once and at once, as map() does.';

/** Starts an author's operator, and gives the function that sends it a message and returns its one answer. */
export type Consult = <Message>(
  who: string,
  create: () => OperatorFunction<Message, unknown>,
) => (message: Message) => unknown;

/**
 * An author's agent, on a Subject of its own. That traces a throw, or a missing, late or doubled answer, to
 * the agent that gave it, and lets `resume` send it the logged rounds again.
 */
export class Consultation<Message> {
  readonly #messages = new Subject<Message>();
  readonly #subscription: Subscription;
  #state: 'idle' | 'asked' | 'answered' = 'idle';
  #answer: unknown;
  /** RxJS does not throw at whoever sent a message, so the first failure is kept for the next chance. */
  #failure: Error | undefined;

  constructor(
    private readonly who: string,
    create: () => OperatorFunction<Message, unknown>,
  ) {
    this.#subscription = this.#answersOf(create).subscribe({
      next: (answer) => this.#receive(answer),
      error: (error) => (this.#failure ??= blame(who, error)),
    });
  }

  ask(message: Message): unknown {
    if (this.#failure) throw this.#failure;
    this.#state = 'asked';
    this.#messages.next(message);
    if (this.#state === 'asked') {
      this.#refuse(this.#subscription.closed ? 'its stream has ended' : 'it gave no answer');
    }
    this.#state = 'idle';
    if (this.#failure) throw this.#failure as Error;
    return this.#answer;
  }

  /** Completes the agent's stream, and gives whatever went wrong since its last answer. */
  close(): Error | undefined {
    try {
      this.#messages.complete();
      this.#subscription.unsubscribe();
    } catch (error) {
      this.#failure ??= blame(this.who, error);
    }
    return this.#failure;
  }

  #answersOf(create: () => OperatorFunction<Message, unknown>) {
    try {
      const agent: unknown = create();
      const answers: unknown =
        typeof agent === 'function' && (agent as ReturnType<typeof create>)(this.#messages.asObservable());
      if (isObservable(answers)) return answers;
      if (agent instanceof Promise) agent.catch(() => undefined);
      throw new InputError(
        'expected a function from Observable to Observable, as in create: () => (messages) => ' +
          `messages.pipe(map(...)), got ${answers === false ? quote(agent) : `one that returns ${quote(answers)}`}.`,
      );
    } catch (error) {
      throw blame(this.who, error, 'create');
    }
  }

  #receive(answer: unknown): void {
    if (answer instanceof Promise) {
      answer.catch(() => undefined);
      return this.#refuse('it answered with a promise');
    }
    if (this.#state === 'answered') return this.#refuse('it answered twice');
    if (this.#state === 'idle') return this.#refuse('it answered late, or without being asked');
    this.#state = 'answered';
    this.#answer = answer;
  }

  #refuse(problem: string): void {
    this.#failure ??= new InputError(`${this.who}: ${problem}. ${AT_ONCE}`);
  }
}
