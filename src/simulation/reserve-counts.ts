import { merged, type ShopperRange } from '../planning/best-reply.js';

/** Past this many pairs of a type and a reserve, near ones are counted together, down to half as many. */
const MOST_RANGES = 512;

type Range = { -readonly [Key in keyof ShopperRange]: ShopperRange[Key] };

/** How many buyers of each type had each reserve, in memory that does not grow with the rounds. */
export class ReserveCounts {
  /** For each type, in the order of their reserves. They never overlap. */
  readonly #byType: Range[][];
  #count = 0;

  constructor(types: number) {
    this.#byType = Array.from({ length: types }, () => []);
  }

  /** A copy, which later buyers do not change. */
  get ranges(): ShopperRange[] {
    return this.#byType.flat().map((range) => ({ ...range }));
  }

  add(type: number, reserve: number): void {
    const ranges = this.#byType[type];
    const at = firstReaching(ranges, reserve);
    if (at < ranges.length && ranges[at].least <= reserve) return void ranges[at].weight++;
    ranges.splice(at, 0, { type, least: reserve, reserve, weight: 1 });
    if (++this.#count > MOST_RANGES) this.#coarsen();
  }

  #coarsen(): void {
    const kept = merged(this.#byType.flat(), MOST_RANGES / 2);
    this.#count = kept.length;
    for (const type of this.#byType.keys()) this.#byType[type] = kept.filter((range) => range.type === type);
  }
}

function firstReaching(ranges: readonly Range[], reserve: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle].reserve < reserve) low = middle + 1;
    else high = middle;
  }
  return low;
}
