import { shortPath } from '../../process/user-lines.js';
import { quoteAll } from '../../support/text.js';
import { labelKey, type Cell, type Design } from '../design.js';
import type { SweepFolder } from '../folder.js';
import { identityOf } from '../identity.js';
import { isEarly } from './rules.js';
import { asVersion1 } from './version-1.js';

// How a sweep is recognised in a folder that an earlier release wrote.

const MOST_FILES_NAMED = 3;

/** The design as the release that began the folder would have run it. */
export function underRulesOf(folder: SweepFolder, design: Design): Design {
  return folder.rules.growsFrontier ? design : withFixedFrontier(design);
}

function withFixedFrontier(design: Design): Design {
  const cells = design.cells.map((cell): Cell => {
    const { scenario, overrides } = cell;
    if (scenario.spec.prices.kind !== 'frontier') return cell;
    const prices = { kind: 'frontier' } as const;
    return {
      ...cell,
      scenario: { ...scenario, spec: { ...scenario.spec, prices } },
      overrides: { ...overrides, set: { ...overrides.set, 'prices.grow': false } },
    };
  });
  return { ...design, cells };
}

/** What earlier releases would have named this sweep's folder after. */
export function formerIdentities(design: Design, logs: boolean): string[] {
  const older = withFixedFrontier(design);
  return [asVersion1(older, logs).identity, identityOf(older, logs)];
}

/**
 * The folder's number for each cell, or 0, if its cells have no identities. Before version 3 only the whole sweep
 * had one, so its cells are found by their labels, and then checked.
 */
export function formerNumbering({ manifest, version }: SweepFolder, design: Design): number[] | undefined {
  if (!isEarly(version)) return undefined;
  const { name, seeds, logs, identity } = manifest;
  const source = design.cells.find(({ scenario }) => scenario.spec.name === name)?.source;
  const byLabel = new Map(
    design.cells.filter((cell) => cell.source === source).map((cell) => [labelKey(cell), cell]),
  );
  const part = {
    ...design,
    seeds,
    cells: manifest.cells.flatMap((cell) => byLabel.get(labelKey(cell)) ?? []),
  };
  const isWhole = part.cells.length === manifest.cells.length;
  const isSame =
    identityOf(part, logs) === identity || (version === 1 && asVersion1(part, logs).identity === identity);
  const numberOf = new Map(manifest.cells.map((cell, k) => [byLabel.get(labelKey(cell)), k + 1]));
  return design.cells.map((cell) => (isWhole && !isSame ? 0 : (numberOf.get(cell) ?? 0)));
}

/** What the manifest must keep, for the folder to go on under its rules. */
export function begunInOf({ begunIn }: SweepFolder): number | undefined {
  return isEarly(begunIn) ? begunIn : undefined;
}

export function notesOnEarly(
  { path, version, begunIn }: SweepFolder,
  design: Design,
  logs: boolean,
): string[] {
  const unrecorded = version === 1 ? asVersion1(design, logs).unrecorded : [];
  return [
    unrecorded.length > 0 &&
      `${path} was begun by a release that kept no record of ${quoteAll(unrecorded.map(shortPath), MOST_FILES_NAMED)}. ` +
        'If that code has changed since, start again in another folder with --out.',
    isEarly(begunIn) &&
      `${path} goes on as an earlier release began it: its frontier does not grow, and each value of --set learner.NAME has its own seeds.`,
  ].filter((note) => note !== false);
}
