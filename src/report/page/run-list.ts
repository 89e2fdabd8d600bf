import { showMoney } from '../../market/money.js';
import type { GroupData } from '../data.js';
import { h, swatched, table } from './dom.js';

const INCOMPLETE =
  'This folder is from a release that kept no commands. Put in its scenario, any plug-in file, and the other flags of its sweep.';

/** A contest's runs, each with the command that repeats it. There can be thousands, so they are listed on demand. */
export class RunList {
  readonly element = h(
    'details',
    { id: 'runs' },
    h('summary', {}, 'Each run, with the command that repeats it'),
  );
  readonly #body = h('div');
  #peers: readonly GroupData[] = [];

  constructor(hasCommands: boolean) {
    this.element.append(...(hasCommands ? [] : [h('p', { class: 'aside' }, INCOMPLETE)]), this.#body);
    this.element.ontoggle = () => this.show(this.#peers);
  }

  show(peers: readonly GroupData[]): void {
    this.#peers = peers;
    if (!this.element.open) return;
    const rows = peers.flatMap(({ name, series, command, seeds }) =>
      seeds.map(([seed, regret]) => [
        swatched(series, name),
        showMoney(regret, peers[0]),
        h('code', {}, `${command} --seed ${seed}`),
      ]),
    );
    this.#body.replaceChildren(table('Runs', ['Learner', 'Regret', 'Command'], rows));
  }
}
