export const MEGABYTE = 2 ** 20;

/** Input past these is refused at once. docs/scenarios.md lists them. */
export const LIMITS = {
  /** The log spends one character of a 64-letter alphabet on each buyer. */
  types: 64,
  size: 1e12,
  rounds: 1e12,
  pointsPerType: 100_000,
  stepsPerCurve: 10_000,
  nameLength: 200,
  nesting: 32,
  scenarioBytes: 4 * MEGABYTE,
  curvesBytes: 16 * MEGABYTE,
  sequenceBytes: 2048 * MEGABYTE,
  logLineBytes: 256 * MEGABYTE,
  sweepRuns: 100_000,
  sweepPayloadBytes: 64 * MEGABYTE,
} as const;
