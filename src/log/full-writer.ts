import type { Offer } from '../market/offer.js';
import type { Id, Round } from '../protocol/messages.js';
import { offerAt, purchaseIn } from '../protocol/rounds.js';
import { CurveTable } from './curve-table.js';
import { FULL_VERSION, type Batch } from './format.js';
import { BATCH, LETTERS, RoundWriter } from './writer.js';

/** Packs any rounds: also the rivals' curves, who sold, persons' ids and the types that buyers gave. */
export class FullRoundWriter extends RoundWriter {
  readonly #rivals: readonly CurveTable[];
  readonly #seats = Buffer.alloc(BATCH);
  /** JSON writes the gaps as null. */
  #ids: Id[] = [];
  #stated: number[] = [];

  /** `rivals` has each one's table of curves so far. */
  constructor(rivals: readonly (readonly Offer[])[], ...lone: ConstructorParameters<typeof RoundWriter>) {
    super(...lone);
    this.#rivals = rivals.map((curves) => new CurveTable(curves));
  }

  override record(round: Round): void {
    const { type, id, as, seat = 0 } = round;
    const rivals = this.#rivals;
    for (let k = 0; k < rivals.length; k++) {
      const offer = offerAt(k + 1, round);
      if (offer !== rivals[k].current) this.switchTo(rivals[k], offer);
    }
    this.#seats[this.count] = LETTERS[seat];
    if (id !== undefined) this.#ids[this.count] = id;
    if (as !== undefined) this.#stated.push(this.count, as);
    const sold = offerAt(seat, round);
    const step = purchaseIn(round);
    if (step !== sold.choiceOf(type)) this.addAnswer(sold, step);
    this.addRound(round.offer, type);
  }

  protected override takeBatch(): Batch {
    const hasRivals = this.#rivals.length > 0;
    const more = {
      ...(hasRivals && { rivals: this.#rivals.map((table) => table.take(this.count)) }),
      ...(hasRivals && { sellers: this.#seats.toString('latin1', 0, this.count) }),
      ...(this.#ids.length > 0 && { ids: this.#ids }),
      ...(this.#stated.length > 0 && { as: this.#stated }),
    };
    this.#ids = [];
    this.#stated = [];
    if (Object.keys(more).length > 0) this.file.raiseVersion(FULL_VERSION);
    return { ...super.takeBatch(), ...more };
  }
}
