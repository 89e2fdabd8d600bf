type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/**
 * A constructor of plain objects, for whatever is made in every round. V8 counts the survivors of each object
 * literal, and in a full collection every message that was stored anywhere looks like one. From then on that literal
 * fills the old heap, and rounds take three times as long. What `new` makes is never counted.
 */
export function plainConstructor<T, Values extends unknown[]>(
  fill: (this: Writable<T>, ...values: Values) => void,
): new (...values: Values) => T {
  fill.prototype = Object.prototype;
  return fill as unknown as new (...values: Values) => T;
}
