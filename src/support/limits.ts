export const MEGABYTE = 2 ** 20;

/** Input past these is refused at once. docs/reference/scenarios.md lists them. */
export const LIMITS = {
  /** The log spends one character of a 64-letter alphabet on each buyer. */
  types: 64,
  sellers: 8,
  /** In a population, and in the memory of patient buyers. */
  people: 5_000_000,
  size: 1e12,
  rounds: 1e12,
  pointsPerType: 100_000,
  stepsPerCurve: 10_000,
  currencyLength: 16,
  /** The largest budget in a currency lies between these, so that its cents are exact. */
  leastBudget: 0.01,
  budget: 1e10,
  nameLength: 200,
  nesting: 32,
  /** With YAML's aliases written out. Without aliases, no file within `scenarioBytes` has so many. */
  scenarioValues: 2_500_000,
  scenarioBytes: 4 * MEGABYTE,
  curvesBytes: 16 * MEGABYTE,
  /** Of a table of curves. */
  columns: 100_001,
  cells: 16_000_000,
  /** Of a table of sales. A log may have any size. */
  salesBytes: 16 * MEGABYTE,
  /** In a history of sales: its different price lists, those times the types, the steps of one, and all its quotes. */
  lists: 20_000,
  listsTimesTypes: 250_000,
  stepsPerList: 64,
  quotes: 1e9,
  sequenceBytes: 2048 * MEGABYTE,
  logLineBytes: 256 * MEGABYTE,
  servedLineLength: 4 * MEGABYTE,
  /** For one run of a sweep: its heap, and its whole process. */
  runnerHeapBytes: 1500 * MEGABYTE,
  runnerBytes: 3000 * MEGABYTE,
  /** On one page, where each has a colour of its own. */
  comparedLogs: 12,
  sweepRuns: 100_000,
  sweepPayloadBytes: 64 * MEGABYTE,
  queuedLogBytes: 256 * MEGABYTE,
} as const;
