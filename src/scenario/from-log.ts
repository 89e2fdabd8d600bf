import { resolve } from 'node:path';
import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { survey } from '../log/survey.js';
import { pricesAsWritten } from '../market/prices.js';
import { sellersOf } from '../protocol/sellers.js';
import { everyBuyers, firstRunOf } from '../protocol/turns.js';
import {
  believedSpec,
  hasDrawnBeliefs,
  learnerLabel,
  nameOf,
  PLUG_IN,
  type AgentSpec,
  type Spec,
} from '../protocol/spec.js';
import { InputError } from '../support/errors.js';
import { grouped, quote } from '../support/text.js';
import { learnerAsWritten } from './as-written.js';
import { toMoney } from './currency.js';
import type { Draft } from './draft.js';

/** The scenario that a logged spec came from, but for its buyers and anything that is code. */
export function scenarioOf(spec: Spec): Record<string, unknown> {
  const { name, learner, behaviour, prices, margin, tiers, effort } = spec;
  const { market, beliefs, rivals } = toMoney(spec);
  return {
    name,
    market,
    beliefs: withoutSize(beliefs),
    rivals: rivals?.map((rival) => ({
      ...rival,
      beliefs: withoutSize(rival.beliefs),
      learner: learnerAsWritten(rival.learner),
    })),
    learner: learnerAsWritten(learner),
    behaviour: behaviour?.kind === PLUG_IN ? undefined : behaviour,
    prices: pricesAsWritten(prices),
    margin,
    tiers,
    effort,
    // Drawn beliefs belong to the first seed of a branch.
    seed: sellersOf(spec).some(hasDrawnBeliefs) ? firstRunOf(spec).seed : spec.seed,
  };
}

/** A believed market then follows the true one, if --size changes that. */
function withoutSize(beliefs: Spec['beliefs']): unknown {
  const believed = believedSpec(beliefs);
  return believed ? { types: believed.types } : beliefs;
}

/** A log as a source: its market and its seller, with its buyers in their order. */
export async function draftOfLog(path: string, onNote?: (note: string) => void): Promise<Draft> {
  const { header, rounds, isComplete } = await survey(path);
  const { spec } = header;
  if (rounds === 0) throw new InputError(`${path} holds no rounds. Resume it first.`);
  if (!isComplete)
    onNote?.(`${path} is incomplete, and has ${grouped(rounds)} of ${grouped(spec.rounds)} buyers.`);
  const logged = scenarioOf(spec);
  if (spec.history)
    onNote?.(
      `${path} is a branch. As a source it has one seller for all its buyers: its last, with seed ${quote(logged.seed)}.`,
    );
  return {
    input: { ...logged, buyers: { kind: 'log', file: resolve(path) }, rounds },
    name: spec.name,
    folder: '.',
    locate: () => path,
    logged: spec,
    check(scenario) {
      const isLogged = (scenario.buyers as AgentSpec).kind === 'log';
      if (isLogged && everyBuyers(spec).some(isReactive)) {
        throw new InputError(
          `${path}: its arrivals react to prices, so other prices would have met other buyers. Use its scenario, or give --weights.`,
        );
      }
      if (isLogged && (scenario.rounds ?? 0) > rounds) {
        throw new InputError(
          `--rounds: ${path} has ${grouped(rounds)} buyers. Ask for no more, or go on with "branch" on it.`,
        );
      }
      if (spec.behaviour && !scenario.behaviour) {
        throw new InputError(
          `${path}: its behaviour ${quote(nameOf(spec.behaviour))} is code, which a log never runs. Add --set behaviour=rational, or use replay --learner with --scenario.`,
        );
      }
      const coded =
        spec.rivals?.findIndex(
          ({ name, learner }) =>
            learner.kind === PLUG_IN &&
            scenario.rivals?.some((rival) => rival.name === name && !rival.learner),
        ) ?? -1;
      if (coded >= 0) {
        throw new InputError(
          `${path}: the rival ${quote(spec.rivals?.[coded].name)} is code, which a log never runs. Add --set rivals.${coded}.learner=reply, or use replay --learner with --scenario.`,
        );
      }
      if (!scenario.learner)
        onNote?.(
          `${path} was sold by ${quote(learnerLabel(spec))}, which is not built in. Any run takes the default learner, unless --learner names one.`,
        );
    },
  };
}
