import type { z } from 'zod';
import type { MarketSpec } from '../market/market.js';
import { USUAL_SPREAD } from '../market/varied.js';
import type { sourcesSchema, specSchema } from './spec-schema.js';

/** A descriptor's name with its options. For an author's own agent the kind is `plug-in`, beside its `name`. */
export interface AgentSpec {
  readonly kind: string;
  readonly [option: string]: unknown;
}

export const PLUG_IN = 'plug-in';

/** The kind of a seller who is another program, and owns the loop. */
export const EXTERNAL = 'external';

/**
 * A scenario with every default filled in and every file read: plain JSON, which logs and jobs carry.
 * A sweep is known by its specs, so a key that a later release adds must be absent unless it is used.
 */
export type Spec = Readonly<z.infer<typeof specSchema>>;
export type Seed = Spec['seed'];
export type BeliefsSpec = NonNullable<Spec['beliefs']>;
export type RivalSpec = NonNullable<Spec['rivals']>[number];
export type Sources = Readonly<z.infer<typeof sourcesSchema>>;

/** As a log or a job would carry it, so that all three run the very same spec. */
export function asJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

export function nameOf(agent: AgentSpec): string {
  return agent.kind === PLUG_IN ? String(agent.name) : agent.kind;
}

export function learnerLabel({ learner, label }: Pick<Spec, 'learner' | 'label'>): string {
  return label ?? nameOf(learner);
}

/** Whether this kind of buyers is drawn from one mix throughout. */
export function isSteady(kind: unknown): boolean {
  return kind === 'stochastic' || kind === 'population';
}

/** The mix of stochastic buyers. Any others have none, and are measured in hindsight. */
export function fixedMix({
  buyers,
  history,
}: Pick<Spec, 'buyers' | 'history'>): readonly number[] | undefined {
  const hasChanged = history !== undefined && history.buyers.length > 1;
  return isSteady(buyers.kind) && !hasChanged ? (buyers.weights as number[]) : undefined;
}

/** By type, where the buyers' budgets vary. */
export function spreadsOf({ market, behaviour }: Pick<Spec, 'market' | 'behaviour'>): number[] | undefined {
  if (behaviour?.kind !== 'varied') return undefined;
  const { spread = USUAL_SPREAD } = behaviour;
  const byName = new Map(Object.entries(spread as Record<string, number>));
  return market.types.map(({ name }) =>
    typeof spread === 'number' ? spread : (byName.get(name) ?? USUAL_SPREAD),
  );
}

/** The beliefs, if they are spelled out as a market. */
export function believedSpec(beliefs: Spec['beliefs']): MarketSpec | undefined {
  return typeof beliefs === 'object' && 'types' in beliefs ? beliefs : undefined;
}

/** Whether the beliefs are drawn, and so differ from seed to seed. */
export function hasDrawnBeliefs({ beliefs }: Pick<Spec, 'beliefs'>): boolean {
  return typeof beliefs === 'object' && 'error' in beliefs;
}
