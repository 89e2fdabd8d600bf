/**
 * A binary heap that gives the highest bound first. Bounds often tie, and the order of ties decides which
 * curve a search finds, so another heap would change results.
 */
export class Heap<T extends { readonly bound: number }> {
  readonly #items: T[] = [];

  get top(): T | undefined {
    return this.#items[0];
  }

  push(item: T): void {
    const items = this.#items;
    let at = items.length;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (items[parent].bound >= item.bound) break;
      items[at] = items[parent];
      at = parent;
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const items = this.#items;
    const top = this.top;
    const last = items.pop();
    if (!last || items.length === 0) return top;
    let at = 0;
    while (2 * at + 1 < items.length) {
      let child = 2 * at + 1;
      if (child + 1 < items.length && items[child + 1].bound > items[child].bound) child++;
      if (items[child].bound <= last.bound) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return top;
  }
}
