import type { Fitted } from '../market/fitted.js';
import type { Step } from '../market/steps.js';

/** A price list for a spreadsheet. With extended curves, a third column says which steps rest on the fit. */
export function listCsv({ priceList, fittedFrom }: Fitted & { priceList: readonly Step[] }): string {
  const rows = priceList.map(({ upTo, price }) => [
    upTo,
    price,
    upTo > (fittedFrom ?? 0) ? 'fitted' : 'measured',
  ]);
  const columns = fittedFrom === undefined ? 2 : 3;
  return [['upTo', 'price', 'values'], ...rows]
    .map((cells) => `${cells.slice(0, columns).join()}\n`)
    .join('');
}
