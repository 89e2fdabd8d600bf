// A folder goes on under the rules of the release that began it, so that its runs stay comparable.

export interface FolderRules {
  /** If not, the frontier stays as it was sampled. */
  readonly growsFrontier: boolean;
  /** Whether the variants of a learner meet the same buyers, and so are ranked together. */
  readonly pairsVariants: boolean;
  /** If the first runs lack this figure, a mean of it would mislead. */
  readonly keepsCandidateRegret: boolean;
}

/** Begun before version 3. */
export function isEarly(begunIn: number): boolean {
  return begunIn < 3;
}

export function rulesOf(begunIn: number): FolderRules {
  const isCurrent = !isEarly(begunIn);
  return { growsFrontier: isCurrent, pairsVariants: isCurrent, keepsCandidateRegret: isCurrent };
}
