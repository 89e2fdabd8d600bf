import { InputError } from '../support/errors.js';
import { quote } from '../support/text.js';
import type { Descriptor } from './descriptors.js';

/** The descriptors that a module exports, by name. */
export class Registry<Entry extends Descriptor> {
  readonly all: readonly Entry[];

  constructor(
    private readonly noun: string,
    exported: Readonly<Record<string, Entry>>,
  ) {
    this.all = Object.values(exported).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  find(name: string): Entry | undefined {
    return this.all.find((entry) => entry.name === name);
  }

  /** The schema has checked the names in a scenario, so an unknown one comes from a later release's log. */
  get(name: string): Entry {
    const entry = this.find(name);
    if (entry) return entry;
    throw new InputError(`this release has no ${this.noun} named ${quote(name)}. Upgrade datamarket.`);
  }
}
