import { basename } from 'node:path';
import { shortPath } from '../../process/user-lines.js';
import { asJson } from '../../protocol/spec.js';
import { quoteAll } from '../../support/text.js';
import { labelKey, type Cell, type Design } from '../design.js';
import type { Manifest, SweepFolder } from '../folder.js';
import { cellIdentity, identityOf, withoutRoles } from '../identity.js';
import { rolesOfFiles } from '../roles.js';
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

/** The design from before its learners had revisions. A revision that was asked for stays. */
export function withFirstRevisions(design: Design): Design {
  const cells = design.cells.map((cell): Cell => {
    const { scenario, overrides, isRevisionOpen } = cell;
    if (!isRevisionOpen) return cell;
    const learner = asJson({ ...scenario.spec.learner, revision: undefined });
    return {
      ...cell,
      scenario: { ...scenario, spec: { ...scenario.spec, learner } },
      overrides: { ...overrides, set: { ...overrides.set, 'learner.revision': 1 } },
    };
  });
  return { ...design, cells };
}

/** What earlier releases would have named this sweep's folder after. */
export function formerIdentities(design: Design, logs: boolean): string[] {
  const unrevised = withFirstRevisions(design);
  const older = withFixedFrontier(unrevised);
  return [
    asVersion1(older, logs).identity,
    identityOf(older, logs, withoutRoles),
    identityOf(unrevised, logs, withoutRoles),
    identityOf(unrevised, logs),
  ];
}

/**
 * Whether an entry that lacks the roles of its files can be this cell's. Its command still shows whether the
 * learner was named by its file.
 */
export function mayStandFor({ command = '' }: Manifest['cells'][number], { scenario }: Cell): boolean {
  return command.includes(basename(scenario.sources.learner ?? ''));
}

/**
 * The folder's number for each cell that it holds. Before version 3 only the whole sweep had an identity, so its
 * cells are found by their labels, and then checked together.
 */
export function numbersByLabel(folder: SweepFolder, design: Design): Map<Cell, number> {
  const { name, seeds, cells } = folder.manifest;
  const source = design.cells.find(({ scenario }) => scenario.spec.name === name)?.source;
  const byLabel = new Map(
    design.cells.filter((cell) => cell.source === source).map((cell) => [labelKey(cell), cell]),
  );
  const named = cells.flatMap((cell) => byLabel.get(labelKey(cell)) ?? []);
  const isSame = hasIdentityOf(folder, { ...design, seeds, cells: named });
  return new Map(isSame ? named.map((cell, k) => [cell, k + 1]) : []);
}

function hasIdentityOf({ manifest: { identity, logs }, version }: SweepFolder, design: Design): boolean {
  if (identityOf(design, logs, withoutRoles) === identity) return true;
  return version === 1 && asVersion1(design, logs).identity === identity;
}

/** What the manifest must keep, for the folder to go on under its rules. */
export function begunInOf({ begunIn }: SweepFolder): number | undefined {
  return isEarly(begunIn) ? begunIn : undefined;
}

export function notesOnEarly(
  { path, version, begunIn, manifest }: SweepFolder,
  design: Design,
  logs: boolean,
): string[] {
  const unrecorded = version === 1 ? asVersion1(design, logs).unrecorded : [];
  const identities = new Set(manifest.cells.map(({ identity }) => identity));
  const lacksRoles = (cell: Cell) =>
    rolesOfFiles(cell.scenario) &&
    (isEarly(version) || identities.has(cellIdentity(cell, withoutRoles))) &&
    !identities.has(cellIdentity(cell));
  const unrevised = design.cells.find(
    ({ isRevisionOpen, scenario }) => isRevisionOpen && !('revision' in scenario.spec.learner),
  );
  return [
    unrevised !== undefined &&
      `${path} goes on with revision 1 of ${unrevised.scenario.spec.learner.kind}, with which it was begun. For the latest, start again in another folder with --out.`,
    design.cells.some(lacksRoles) &&
      `${path} was begun by a release that kept no record of which file stands where in the scenario. ` +
        'If files have changed places since, start again in another folder with --out.',
    unrecorded.length > 0 &&
      `${path} was begun by a release that kept no record of ${quoteAll(unrecorded.map(shortPath), MOST_FILES_NAMED)}. ` +
        'If that code has changed since, start again in another folder with --out.',
    isEarly(begunIn) &&
      `${path} goes on as an earlier release began it: its frontier does not grow, and each value of --set learner.NAME has its own seeds.`,
  ].filter((note) => note !== false);
}
