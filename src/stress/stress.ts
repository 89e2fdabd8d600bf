import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { Document, isScalar, visit } from 'yaml';
import { InputError } from '../support/errors.js';
import { refuseToReplace, writeWhole } from '../support/files.js';
import { typeNames } from '../market/market.js';
import { bestBy } from '../market/weights.js';
import { learnerName, type Seed, type Spec } from '../protocol/spec.js';
import { derivedSeed, randomStream } from '../support/random.js';
import { resolveBuyers } from '../scenario/buyers.js';
import { resolveScenario, type Resolved } from '../scenario/resolve.js';
import { createArrivals } from '../run/cast.js';
import { Setting } from '../run/setting.js';
import { Simulation } from '../run/simulation.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import { Ledger } from '../simulation/ledger.js';
import { estimate, type Estimate } from '../support/statistics.js';
import { slug } from '../support/text.js';
import { mutated, startingScript, toBuyers, type PhasedBuyers, type Script } from './scripts.js';

const DEFAULT_TRIES = 300;
const FINALISTS = 5;
const FINAL_SEEDS = 4;
const FRESH_SEEDS = 10;

export interface StressOptions extends Overrides, Reporting {
  /** Where to save the scenario, as YAML or JSON. Default: a new file in the current folder. */
  readonly out?: string;
  readonly force?: boolean;
  /** How many adversaries to try. Default: 300. */
  readonly tries?: number;
}

export interface StressResult {
  readonly learner: string;
  readonly rounds: number;
  readonly seed: Seed;
  /** Mean regret over seeds that the search never saw. */
  readonly regret: number;
  readonly ci95: Estimate['ci95'];
  readonly regretPerRound: number;
  /** The saved scenario has the first of these seeds. */
  readonly confirmations: readonly { readonly seed: Seed; readonly regret: number }[];
  readonly buyers: PhasedBuyers;
  /** The path of the saved scenario. */
  readonly scenario: string;
  /** The file to pass as the learner when running it, since a data file cannot name code. */
  readonly plugIn?: string;
}

/** Searches for the oblivious buyers on which a learner does worst, and saves them as a scenario. */
export async function stress(source: Source, options: StressOptions = {}): Promise<StressResult> {
  const { tries = DEFAULT_TRIES, onProgress } = options;
  if (!Number.isInteger(tries) || tries < 1 || tries > 1e6)
    throw new InputError('--tries: use 1 to 1,000,000.');
  const base = await resolveScenario(source, options);
  const { spec, sources } = base;
  const out = outputPath(spec, options);
  const setting = new Setting(spec, {}, onProgress);
  const names = typeNames(spec.market);
  const seedFor = (stage: string, index: number) => derivedSeed(32, spec.seed, stage, index);

  let done = 0;
  async function play(script: Script, seed: Seed): Promise<Ledger> {
    onProgress?.({ task: 'search', done: done++, total: tries + FINALISTS * FINAL_SEEDS + FRESH_SEEDS });
    await setImmediate();
    return playAgainst(base, setting, toBuyers(script, names), seed);
  }
  // The candidates stand in for the planner during the search: nearly as good, and far cheaper.
  async function roughRegret(script: Script, seed: Seed): Promise<number> {
    const { arrivals, revenue } = await play(script, seed);
    return bestBy(setting.prices.candidates, (offer) => offer.revenue(arrivals)).revenue(arrivals) - revenue;
  }

  const random = randomStream(spec.seed, 'stress').next;
  const leaders: { script: Script; regret: number }[] = [];
  for (let attempt = 0; attempt < tries; attempt++) {
    const script =
      attempt < tries / 3
        ? startingScript(random, names.length, attempt)
        : mutated(leaders[Math.floor(random() ** 2 * leaders.length)].script, random, names.length);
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
  for (let k = 0; k < FRESH_SEEDS; k++) {
    const seed = seedFor('confirm', k);
    const { arrivals, revenue } = await play(script, seed);
    confirmations.push({ seed, regret: setting.prices.optimum(arrivals).offer.revenue(arrivals) - revenue });
  }
  const { mean, ci95 } = estimate(confirmations.map(({ regret }) => regret));
  const buyers = toBuyers(script, names);
  save(out, spec, buyers, confirmations[0].seed);
  const plugIn = base.code.learner && (sources.learner ?? sources.scenario);
  return {
    learner: learnerName(spec.learner),
    rounds: spec.rounds,
    seed: spec.seed,
    regret: mean,
    ci95,
    regretPerRound: mean / spec.rounds,
    confirmations,
    buyers,
    scenario: out,
    ...(plugIn && { plugIn }),
  };
}

function playAgainst(base: Resolved, setting: Setting, input: PhasedBuyers, seed: Seed): Ledger {
  const { rounds, market } = base.spec;
  const fail = (_: unknown, message: string): never => {
    throw new Error(message);
  };
  const buyers = resolveBuyers(input, rounds, [], { names: typeNames(market), folder: '.', fail });
  const scenario = { ...base, spec: { ...base.spec, buyers, seed } };
  const simulation = new Simulation(scenario, setting, { engine: 'table' });
  const ledger = new Ledger(market.types.length);
  simulation.rounds.listen((round) => ledger.record(round));
  simulation.exchange.play(createArrivals(scenario), rounds, { aborted: false });
  return ledger;
}

function outputPath(spec: Spec, { out, force }: StressOptions): string {
  if (out !== undefined) {
    if (!/\.(ya?ml|json)$/i.test(out))
      throw new InputError(`--out: ${out} will be a scenario. End it in .yaml or .json.`);
    refuseToReplace(out, force);
    return out;
  }
  const stem = `${slug(spec.name)}-against-${slug(learnerName(spec.learner))}`;
  for (let copy = 1; ; copy++) {
    const path = `${stem}${copy > 1 ? `-${copy}` : ''}.yaml`;
    if (!existsSync(path)) return path;
  }
}

function save(path: string, spec: Spec, buyers: PhasedBuyers, seed: Seed): void {
  const { market, learner, prices, rounds, effort } = spec;
  const scenario = {
    description: `The buyers on which datamarket stress found ${learnerName(learner)} to do worst`,
    buyers,
    ...(learner.kind !== 'plug-in' && { learner }),
    prices,
    rounds,
    seed,
    ...(effort !== 1 && { effort }),
    market,
  };
  if (/\.json$/i.test(path)) return writeWhole(path, `${JSON.stringify(scenario, null, 2)}\n`);
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      const isShort =
        isScalar(key) && ['weights', 'pattern', 'points', 'learner', 'prices'].includes(String(key.value));
      if (isShort && !isScalar(value)) (value as { flow: boolean }).flow = true;
    },
  });
  writeWhole(path, document.toString({ lineWidth: 0 }));
}
