export const GRID_KINDS = ['monotone', 'smooth', 'diminishing', 'hartline-koltun', 'chawla'] as const;

export interface GridSpec {
  readonly kind: (typeof GRID_KINDS)[number];
  readonly epsilon: number;
  readonly method?: 'auto' | 'enumerate' | 'round';
  readonly L?: number;
  readonly J?: number;
}

export type PricesSpec = { readonly kind: 'frontier' } | GridSpec;

/** Where a seller's curves come from. From `epsilon` on, the keys describe a grid. */
export interface PricesReport {
  readonly kind: PricesSpec['kind'];
  /** How many curves the learner was given, if it asked for them. */
  readonly candidates?: number;
  readonly margin?: number;
  readonly tiers?: number;
  readonly epsilon?: number;
  readonly method?: 'enumerated' | 'rounded';
  /** The exact number of curves: its digits or, past 1,000 digits, a formula such as "52^1400000". */
  readonly size?: string;
  readonly log10Size?: number;
  readonly L?: number;
  readonly J?: number;
}
