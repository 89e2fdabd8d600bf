import { stepsKey, type Step } from '../market/steps.js';

/** Some buyers who were quoted one list, and did the same. */
export interface Outcome {
  /** Her type's position. It may be unknown if she bought nothing. */
  readonly type?: number;
  /** The position of the step that she bought, or `WALKS_AWAY`. */
  readonly step: number;
  count: number;
}

/** A price list, and what became of its quotes. Its amounts rise, but it may end below the market's size. */
export interface Quoted {
  readonly steps: readonly Step[];
  readonly outcomes: Outcome[];
}

/** Counts quotes by list and outcome, which is all that the inference needs of them. */
export class History {
  readonly #byKey: Map<string, Quoted>;

  constructor(lists: readonly Quoted[] = []) {
    this.#byKey = new Map(lists.map((quoted) => [stepsKey(quoted.steps), quoted]));
  }

  /** In the order in which they were first quoted. */
  get lists(): Quoted[] {
    return [...this.#byKey.values()];
  }

  get listCount(): number {
    return this.#byKey.size;
  }

  /** The entry of this list, which is new if it has not been quoted before. */
  of(steps: readonly Step[]): Quoted {
    const key = stepsKey(steps);
    const quoted = this.#byKey.get(key) ?? { steps, outcomes: [] };
    this.#byKey.set(key, quoted);
    return quoted;
  }
}

export function tally({ outcomes }: Quoted, type: number | undefined, step: number, count = 1): void {
  const known = outcomes.find((outcome) => outcome.type === type && outcome.step === step);
  if (known) known.count += count;
  else outcomes.push({ ...(type !== undefined && { type }), step, count });
}

export function topPrice(steps: readonly Step[]): number {
  return Math.max(...steps.map(({ price }) => price));
}
