import { showAmount } from '../../market/fitted.js';
import { showPrice } from '../../market/money.js';
import { purchaseHeading } from '../../simulation/departures.js';
import { grouped, plural } from '../../support/text.js';
import { clipped } from '../charts/legend.js';
import { isSoldBy } from '../charts/sellers.js';
import type { Frame, RunData } from '../data.js';
import { h, swatched, table } from './dom.js';

const MOST_SELLERS_NAMED = 2;
const MOST_NAME_LETTERS = 16;
const NO_SALE_OF_OURS = "Our seller learns only the rivals' prices, and that she sold nothing.";

/** What the round's buyer did, and what the seller learns from that. */
function outcomeOf(data: RunData, { curve, type, as, seat = 0, amount, payment }: Frame): string {
  const { types, curves, behaviour, rivalry } = data;
  const { amounts, payments } = curves[curve];
  if (amount > 0) {
    const isByRule = amount === amounts[type] && isSoldBy(curves[curve], type, seat);
    const from = rivalry ? ` from ${seat === 0 ? 'us' : rivalry.sellers[seat].name}` : '';
    const purchase = `buys ${plural(amount, 'point')}${from} for ${showPrice(isByRule ? payments[type] : payment, data)}`;
    const given = as === undefined ? '' : `, and gives her type as ${types[as].name}`;
    const seller = rivalry ? 'our seller' : 'the seller';
    if (seat > 0) return `${purchase}${given}. ${NO_SALE_OF_OURS}`;
    return `${purchase}${given}. The sale tells ${seller} ${given ? 'only that' : "the buyer's"} type.`;
  }
  if (rivalry) return `buys from nobody. ${NO_SALE_OF_OURS}`;
  if (behaviour !== undefined) return "walks away. The seller is not told the buyer's type.";
  const refusers = types.filter((_, other) => amounts[other] === 0).map(({ name }) => name);
  const who =
    refusers.length > 3 ? `one of the ${refusers.length} types that do not buy` : refusers.join(' or ');
  return `walks away. The seller is not told the buyer's type, and can only deduce that it was ${who}.`;
}

export function storyOf(data: RunData, frame: Frame): HTMLElement[] {
  const { types, curves, rivalry } = data;
  const { amounts, payments, seats } = curves[frame.curve];
  const sellersOf = (tied: readonly number[]) =>
    tied.length > MOST_SELLERS_NAMED
      ? `one of ${tied.length}`
      : tied.map((seat) => clipped(rivalry?.sellers[seat].name ?? '', MOST_NAME_LETTERS)).join(' or ');
  const evidence = rivalry
    ? 'our sales to a type, as a share of the rounds in which that type would have bought from us. A tie is split among its sellers.'
    : 'the sales to a type, as a share of the rounds in which that type would have bought. These shares need not add up to 100%.';
  const { name } = types[frame.type];
  const share = (part: number, whole: number) =>
    whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : 'none';
  // An error of a percent decides who buys, and is too small to see in the charts.
  const errorOf = (i: number) => {
    const real = types[i].values.at(-1)?.[1] ?? 0;
    const believed = data.believed?.[i].values.at(-1)?.[1] ?? real;
    return real > 0 ? `${believed > real ? '+' : ''}${(100 * (believed / real - 1)).toFixed(2)}%` : '';
  };
  const rows = types.map((type, i) => [
    swatched(i, type.name),
    amounts[i] > 0 ? showAmount(amounts[i], data) : 'nothing',
    amounts[i] > 0 ? showPrice(payments[i], data) : '',
    ...(seats ? [sellersOf(seats[i])] : []),
    share((frame.heard ?? frame.sales)[i], frame.couldBuy[i]),
    share(frame.arrivals[i], frame.round - data.from + 1),
    ...(data.believed ? [errorOf(i)] : []),
  ]);
  return [
    h('h2', {}, `Round ${grouped(frame.round)}`),
    h(
      'p',
      { class: 'event' },
      h('strong', { id: 'buyer' }, frame.buyer),
      ` (${name}) ${outcomeOf(data, frame)}`,
    ),
    table(
      'Each type in this round',
      [
        'Type',
        purchaseHeading(data, 'Would buy'),
        'For',
        ...(seats ? ['From'] : []),
        'Share seen',
        'True share',
        ...(data.believed ? ['Belief off by'] : []),
      ],
      rows,
    ),
    h(
      'p',
      { class: 'aside' },
      `Share seen is ${rivalry ? 'our' : 'the'} seller's evidence ${data.from > 1 ? 'in this stretch' : 'so far'}: ${evidence}`,
      frame.heard && ' A sale counts for the type that the buyer gave.',
    ),
  ];
}
