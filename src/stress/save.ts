import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { pricesAsWritten } from '../market/prices.js';
import { nameOf, PLUG_IN, type Seed } from '../protocol/spec.js';
import { toMoney } from '../scenario/currency.js';
import type { Resolved } from '../scenario/resolve.js';
import { writeScenario } from '../scenario/write.js';
import { InputError } from '../support/errors.js';
import { checkOutput, writeWhole } from '../support/files.js';
import { slug } from '../support/text.js';
import type { PhasedBuyers } from './scripts.js';

/** Where the scenario will be saved. A behaviour that is code can only be saved in a module, which imports it. */
export function outputPath(
  { spec, sources }: Resolved,
  { out, force }: { out?: string; force?: boolean },
): string {
  const isModule = spec.behaviour?.kind === PLUG_IN;
  if (isModule && !sources.scenario) {
    throw new InputError(
      'the saved scenario must import the behaviour. Export the scenario from a module, and give its path.',
    );
  }
  if (out !== undefined) {
    if (isModule && !/\.(mjs|m?ts)$/i.test(out)) {
      throw new InputError(
        `--out: ${out} will be a module, since the behaviour is code. End it in .mjs or .ts.`,
      );
    }
    if (!isModule && !/\.(ya?ml|json)$/i.test(out)) {
      throw new InputError(`--out: ${out} will be a scenario. End it in .yaml or .json.`);
    }
    if (isModule && resolve(out) === sources.scenario) {
      throw new InputError(
        `--out: the saved scenario imports ${out}, so it cannot replace it. Choose another name.`,
      );
    }
    checkOutput(out, force);
    return out;
  }
  const stem = `${slug(spec.name)}-against-${slug(nameOf(spec.learner))}`;
  for (let copy = 1; ; copy++) {
    const path = `${stem}${copy > 1 ? `-${copy}` : ''}.${isModule ? 'mjs' : 'yaml'}`;
    if (existsSync(path)) continue;
    checkOutput(path);
    return path;
  }
}

export function saveScenario(
  path: string,
  { spec, sources }: Resolved,
  buyers: PhasedBuyers,
  seed: Seed,
): void {
  const { behaviour, params, learner, prices, margin, tiers, rounds, effort } = spec;
  const { market, beliefs } = toMoney(spec);
  const isModule = behaviour?.kind === PLUG_IN;
  const scenario = {
    description: `The buyers on which datamarket stress found ${nameOf(learner)} to do worst`,
    buyers,
    ...(behaviour && !isModule && { behaviour }),
    ...(params && isModule && { params }),
    ...(learner.kind !== PLUG_IN && { learner }),
    prices: pricesAsWritten(prices),
    ...(margin && { margin }),
    ...(tiers && { tiers }),
    rounds,
    seed,
    ...(effort !== 1 && { effort }),
    market,
    ...(beliefs && { beliefs }),
  };
  if (isModule) writeWhole(path, asModule(scenario, relative(dirname(path), sources.scenario ?? '')));
  else writeScenario(path, scenario);
}

function asModule(scenario: object, original: string): string {
  return (
    `import original from ${JSON.stringify(`./${original.replaceAll(sep, '/')}`)};\n\n` +
    `const found = ${JSON.stringify(scenario, null, 2)};\n\n` +
    'export default { ...found, behaviour: original.behaviour };\n'
  );
}
