import { setImmediate } from 'node:timers/promises';
import { typeNames } from '../market/market.js';
import { bestBy, normalised } from '../market/weights.js';
import { moneyOf, type Money } from '../market/money.js';
import { PROVEN } from '../planning/optimum.js';
import { hasDrawnBeliefs, learnerLabel, nameOf, spreadsOf, type Seed } from '../protocol/spec.js';
import { withForesight } from '../games/foresight.js';
import { fastestEngine } from '../games/engines.js';
import { planMarket, startGame } from '../games/start.js';
import type { PlannedMarket } from '../games/planned-market.js';
import { labelParams } from '../scenario/assignments.js';
import { resolveBuyers } from '../scenario/buyers.js';
import { afresh, resolveScenario, type Resolved } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import { describeDepartures } from '../simulation/departures.js';
import type { Ledger } from '../simulation/ledger.js';
import { InputError } from '../support/errors.js';
import { derivedSeed, randomStream } from '../support/random.js';
import { estimate, type Estimate } from '../support/statistics.js';
import { outputPath, saveScenario } from './save.js';
import { mutated, startingScript, toBuyers, type PhasedBuyers, type Script } from './scripts.js';

const DEFAULT_TRIES = 300;
const MOST_TRIES = 1e6;
const FINALISTS = 5;
const FINAL_SEEDS = 4;
const FRESH_SEEDS = 10;

export interface StressOptions extends Overrides, Reporting {
  /** Where to save the scenario, as YAML or JSON; as a module if the behaviour is code. Default: a new file in the current folder. */
  readonly out?: string;
  readonly force?: boolean;
  /** How many adversaries to try. Default: 300. */
  readonly tries?: number;
}

export interface StressResult extends Money {
  readonly learner: string;
  readonly rounds: number;
  readonly seed: Seed;
  /** Mean regret over seeds that the search never saw. */
  readonly regret: number;
  readonly ci95: Estimate['ci95'];
  readonly regretPerRound: number;
  /** Whether each confirmation's benchmark is proven optimal. If not, the mean regret is at most `regretUpperBound`. */
  readonly proven: boolean;
  readonly regretUpperBound: number;
  /** The saved scenario has the first of these seeds. */
  readonly confirmations: readonly { readonly seed: Seed; readonly regret: number }[];
  readonly buyers: PhasedBuyers;
  /** The path of the saved scenario. */
  readonly scenario: string;
  /** The file to pass as the learner when running it, since a data file cannot name code. */
  readonly plugIn?: string;
  /** What was set on that plug-in, by path, and must be set again. */
  readonly set?: Readonly<Record<string, unknown>>;
}

/** Searches for the oblivious buyers on which a learner does worst, and saves them as a scenario. */
export async function stress(source: Source, options: StressOptions = {}): Promise<StressResult> {
  const { tries = DEFAULT_TRIES, onProgress } = options;
  if (!Number.isInteger(tries) || tries < 1 || tries > MOST_TRIES)
    throw new InputError('--tries: use 1 to 1,000,000.');
  const base = await resolveScenario(source, options);
  const { spec, sources } = base;
  if (spec.rivals) {
    throw new InputError(
      "rivals: stress looks for buyers who raise a lone seller's regret, and rivals would move the benchmark too. Add --set 'rivals=[]'.",
    );
  }
  const out = outputPath(base, options);
  const spreads = spreadsOf(spec);
  if (spec.behaviour) options.onNote?.(describeDepartures({ behaviour: nameOf(spec.behaviour), spreads })[0]);
  // Every script is a list of phases, whatever buyers the source has.
  const planWith = (seed: Seed) => planMarket({ ...spec, seed, buyers: { kind: 'phases' } }, {}, onProgress);
  const planned = planWith(spec.seed);
  const names = typeNames(spec.market);
  const seedFor = (stage: string, index: number) => derivedSeed(32, spec.seed, stage, index);

  let done = 0;
  async function play(script: Script, seed: Seed, seller = planned): Promise<Ledger> {
    onProgress?.({ task: 'search', done: done++, total: tries + FINALISTS * FINAL_SEEDS + FRESH_SEEDS });
    await setImmediate();
    return playAgainst(base, seller, toBuyers(script, names, spec.rounds), seed);
  }
  // The candidates stand in for the planner during the search: nearly as good, and far cheaper.
  async function roughRegret(script: Script, seed: Seed): Promise<number> {
    const { arrivals, revenue } = await play(script, seed);
    const curves = spreads ? [planned.optimum(arrivals, 1).offer] : planned.truth.candidates;
    return Math.max(...curves.map((offer) => planned.earnings(offer, arrivals))) - revenue;
  }

  const random = randomStream(spec.seed, 'stress').next;
  const search = { random, types: names.length, rounds: spec.rounds, candidates: planned.truth.candidates };
  const leaders: { script: Script; regret: number }[] = [];
  for (let attempt = 0; attempt < tries; attempt++) {
    const script =
      attempt < tries / 3
        ? startingScript(search, attempt)
        : mutated(leaders[Math.floor(random() ** 2 * leaders.length)].script, search);
    leaders.push({ script, regret: await roughRegret(script, seedFor('search', attempt)) });
    leaders.sort((a, b) => b.regret - a.regret).splice(FINALISTS);
  }
  // A leader may owe its place to one lucky seed, so the last few meet again on common ones.
  for (const leader of leaders) {
    leader.regret = 0;
    for (let k = 0; k < FINAL_SEEDS; k++)
      leader.regret += await roughRegret(leader.script, seedFor('final', k));
  }
  const { script } = bestBy(leaders, ({ regret }) => regret);

  const confirmations = [];
  const gaps = [];
  for (let k = 0; k < FRESH_SEEDS; k++) {
    const seed = seedFor('confirm', k);
    // Drawn beliefs belong to the seed, as they will when the saved scenario is run.
    const { arrivals, revenue } = await play(script, seed, hasDrawnBeliefs(spec) ? planWith(seed) : planned);
    const best = planned.optimum(arrivals);
    confirmations.push({ seed, regret: planned.earnings(best.offer, arrivals) - revenue });
    gaps.push(best.upperBound - planned.earnings(best.offer, normalised(arrivals)));
  }
  const { mean, ci95 } = estimate(confirmations.map(({ regret }) => regret));
  const buyers = toBuyers(script, names, spec.rounds);
  saveScenario(out, base, buyers, confirmations[0].seed);
  const plugIn = base.code.learner && (sources.learner ?? sources.scenario);
  const learnerValues = [
    ...labelParams(options.learner, '--learner').map(([name, value]) => [`learner.${name}`, value] as const),
    ...Object.entries(options.set ?? {}).filter(([path]) => path.startsWith('learner.')),
  ];
  return {
    learner: learnerLabel(spec),
    rounds: spec.rounds,
    seed: spec.seed,
    regret: mean,
    ci95,
    regretPerRound: mean / spec.rounds,
    proven: !spreads && gaps.every((gap) => gap <= PROVEN),
    regretUpperBound: mean + spec.rounds * estimate(gaps).mean,
    ...moneyOf(spec),
    confirmations,
    buyers,
    scenario: out,
    ...(plugIn && { plugIn }),
    ...(plugIn && learnerValues.length > 0 && { set: Object.fromEntries(learnerValues) }),
  };
}

async function playAgainst(
  base: Resolved,
  planned: PlannedMarket,
  input: PhasedBuyers,
  seed: Seed,
): Promise<Ledger> {
  const { rounds, market } = base.spec;
  const fail = (_: unknown, message: string): never => {
    throw new Error(message);
  };
  const buyers = resolveBuyers(input, rounds, [], { names: typeNames(market), folder: '.', fail });
  const spec = { ...base.spec, buyers, seed };
  const scenario = await withForesight(await afresh({ ...base, spec }));
  const game = startGame(scenario, planned, { engine: fastestEngine(spec) });
  game.play(rounds);
  game.close();
  return game.books.ledger;
}
