import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { InputError } from '../../../src/index.js';
import { folder } from '../../support/index.js';
import { CODE, PLUG_INS, sequence } from './parts.js';

export const FILES = ['scenario', 'a.txt', 'b.txt', ...Object.keys(PLUG_INS)];
const MOST_CURES = 8;

/** A user's folder: a scenario that was drawn, the files beside it, and the logs that she has made. */
export class Workspace {
  editions = Object.fromEntries(FILES.map((file) => [file, 0]));
  /** Each has a `path`, its `story`, and how many `rounds` it holds. */
  logs = [];
  root = folder();
  #names = 0;

  constructor(public drawn) {
    const isCode = [
      drawn.buyers,
      drawn.behaviour,
      ...[drawn, ...drawn.rivals].map(({ learner }) => learner),
    ].some(({ kind }) => kind in CODE);
    this.scenario = join(this.root, isCode ? 'scenario.mjs' : 'scenario.json');
    for (const file of FILES) this.write(file, 0);
  }

  newPath(extension = '') {
    return join(this.root, `${++this.#names}${extension}`);
  }

  /** The scenario's buyers. Each edit of the scenario swaps the file that the last phase reads. */
  get buyers() {
    const { buyers } = this.drawn;
    return buyers.kind === 'files'
      ? { ...buyers, files: ['a.txt', 'b.txt', this.editions.scenario % 2 ? 'b.txt' : 'a.txt'] }
      : buyers;
  }

  write(file, edition) {
    this.editions = { ...this.editions, [file]: edition };
    if (file === 'scenario') return writeFileSync(this.scenario, this.#scenarioText(edition));
    const text = file in PLUG_INS ? PLUG_INS[file].text(edition) : sequence(file, edition).join('\n');
    writeFileSync(join(this.root, file), text);
  }

  #scenarioText(edition) {
    const { terms, first, learner, behaviour, rivals } = this.drawn;
    const { buyers } = this;
    const phases = buyers.files?.map((file, k) => ({
      rounds: k < 2 ? buyers.each : undefined,
      buyers: { kind: 'sequence', file },
    }));
    const options =
      learner.kind === 'fixed' ? { priceList: [{ upTo: 10, ...learner.options }] } : learner.options;
    const agents = {
      buyers: phases ? { kind: 'phases', phases } : buyers,
      behaviour: behaviour.kind === 'noisy' ? { kind: 'noisy', spread: 0.2 } : behaviour,
      learner: { kind: learner.kind, ...options },
    };
    const data = JSON.stringify({ ...terms, ...first, ...agents, rivals });
    if (this.scenario.endsWith('.json')) return data;
    const code = Object.entries(agents).flatMap(([key, { kind }]) =>
      kind in CODE ? `${key}: ${CODE[kind].text(edition)}` : [],
    );
    const rivalsCode = rivals.map((rival) =>
      rival.learner.kind in CODE
        ? `{ name: '${rival.name}', learner: ${CODE.own.text(edition)} }`
        : JSON.stringify(rival),
    );
    return `import { map } from 'rxjs';\nexport default { ...${data}, rivals: [${rivalsCode.join()}], ${code.join()} };`;
  }

  /**
   * Calls `attempt` with more options for as long as it is refused, as a user does who follows the advice.
   * `stories` say how each file was when a run began. Undefined if the only cure is another command.
   */
  async following(attempt, stories = []) {
    const entries = stories.flatMap(({ learners, buyers, behaviour, rivals }) => [
      ...learners,
      ...buyers,
      behaviour,
      ...rivals.map(({ learner }) => learner),
    ]);
    const tried = new Map();
    let options = {};
    for (let cures = 0; ; cures++) {
      try {
        return await attempt(options);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const { message } = error;
        const changed = /(\S+) has changed since this run began/.exec(message)?.[1];
        if (!changed) {
          if (/Use "run" on the scenario|Choose another|Add --rounds/.test(message)) return undefined;
          expect(cures, message).toBeLessThan(MOST_CURES);
          options = { ...options, ...optionsAdvisedIn(message, options) };
          continue;
        }
        const file = changed === this.scenario ? 'scenario' : basename(changed);
        const former = [...new Set(entries.flatMap(({ editions }) => editions?.[file] ?? []))];
        tried.set(file, [...(tried.get(file) ?? []), this.editions[file]]);
        const untried = former.find((edition) => !tried.get(file).includes(edition));
        if (untried !== undefined) this.write(file, untried);
        // Two turns may need two editions of one file. Then only a new run will do.
        else return void expect(former.length, message).toBeGreaterThan(1);
      }
    }
  }
}

function optionsAdvisedIn(message, { set }) {
  const named = (flag) =>
    [...message.matchAll(new RegExp(`${flag} (\\S+?)\\.?(?= |$)`, 'g'))].map(([, path]) => path);
  if (message.includes('If you trust it')) {
    const [scenario] = named('--scenario');
    const plugIn = named('--plug-in');
    return { ...(scenario && { scenario }), ...(plugIn.length > 0 && { plugIn }) };
  }
  if (/give --weights|as with --weights/.test(message)) return { weights: [1, 2, 1] };
  const [, path, value] = /Add --set (behaviour|rivals\.\d\.learner)=(\w+)/.exec(message) ?? [];
  if (path) return { set: { ...set, [path]: value } };
  if (message.includes('holds a different sweep')) return { isElsewhere: true };
  throw new Error(`no cure is known for: ${message}`);
}
