import type { Spec } from '../protocol/spec.js';
import type { Resolved } from '../scenario/resolve.js';
import { digest } from '../support/random.js';
import type { Cell, Design } from './design.js';
import { rolesOfFiles } from './roles.js';

/** Versions of Node differ in the last digits of `**` and the like, and so do tables sampled with them. */
const SAMPLED_DECIMALS = 9;

/** A cell's spec, the hashes of its files, and which stands where if their order does not show it. */
export type Fingerprint = readonly [spec: Spec, hashes: readonly string[], ...roles: number[]];

/** Differs between any two sweeps that could give different results, and does not depend on where files are. */
export function identityOf(
  { cells, seeds }: Design,
  logs: boolean,
  fingerprint: (cell: Cell) => Fingerprint = fingerprintOf,
): string {
  return digest(cells.map((cell) => cellIdentity(cell, fingerprint)).join(), seeds, String(logs));
}

export function cellIdentity(cell: Cell, fingerprint: (cell: Cell) => Fingerprint = fingerprintOf): string {
  const [spec, ...files] = fingerprint(cell);
  return digest(JSON.stringify([spec, cell.setting, ...files], withoutPaths));
}

function withoutPaths(this: { kind?: unknown }, key: string, value: unknown): unknown {
  return key === 'file' && (this.kind === 'sequence' || this.kind === 'log') ? undefined : value;
}

function fingerprintOf(cell: Cell): Fingerprint {
  const [spec, hashes] = withoutRoles(cell);
  return [spec, hashes, ...(rolesOfFiles(cell.scenario) ?? [])];
}

/** All that earlier releases knew a cell by. */
export function withoutRoles({ scenario }: Cell): Fingerprint {
  return [withSamplesRounded(scenario), scenario.sources.files.map(({ sha256 }) => sha256)];
}

function withSamplesRounded({ spec, written }: Resolved): Spec {
  const types = spec.market.types.map((type, position) => {
    if (typeof written?.[position].valuation !== 'function' || type.valuation.kind !== 'table') return type;
    const points = type.valuation.points.map(
      ([n, value]) => [n, Number(value.toFixed(SAMPLED_DECIMALS))] as const,
    );
    return { ...type, valuation: { ...type.valuation, points } };
  });
  return { ...spec, market: { ...spec.market, types } };
}
