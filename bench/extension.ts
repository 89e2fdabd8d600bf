import { extensionFigures, realFiles } from './extension-figures.js';
import { table } from './measure.js';

const REACHES = [2, 4, 8, 16, 64];
const DIGITS = 'scenarios/data/digits.csv';

export async function extension(): Promise<void> {
  const row = table(
    'Curves past the measured sizes',
    ...[
      'Curves',
      'Reach',
      'Count',
      'Error if flat',
      'Error of the fit',
      'In the band',
      'Below it',
      'Its width',
    ],
  );
  const percent = (share: number) => `${(100 * share).toFixed(0)}%`;
  for (const [name, files] of Object.entries({ real: realFiles(), digits: [DIGITS] })) {
    for (const reach of REACHES) {
      const { curves, flat, error, held, below, width } = await extensionFigures(files, reach);
      if (curves > 0)
        row(
          name,
          reach,
          curves,
          flat.toFixed(4),
          error.toFixed(4),
          percent(held),
          percent(below),
          width.toFixed(3),
        );
    }
  }
}
