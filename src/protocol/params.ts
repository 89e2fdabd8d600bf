/** Declared parameters: numbers, text or booleans, by name. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the author knows each one's type, and we do not
export type Params = Readonly<Record<string, any>>;

/** A copy that one agent cannot change for another. */
export function frozenParams(params: Params | undefined): Params {
  return Object.freeze({ ...params });
}
