import { plural, printable, settingLabel } from '../support/text.js';
import { labelKey, type CellLabel, type Design } from './design.js';
import type { Manifest, SweepFolder } from './folder.js';
import { cellIdentity, identityOf } from './identity.js';
import { repeatCommand } from './repeat.js';
import { begunInOf, formerNumbering, underRulesOf } from './legacy/folders.js';

const ELSEWHERE = 'choose another folder with --out.';

/** How a sweep goes into a folder. */
export interface Placement {
  /** The sweep, under the rules by which the folder was begun. */
  readonly design: Design;
  /** The folder's number for each of its cells. */
  readonly numbers: readonly number[];
  readonly manifest: Manifest;
}

export function manifestOf(design: Design, logs: boolean): Manifest {
  const { name, seed, seeds } = design;
  const cells = design.cells.map((cell) => {
    const { learner, rounds, setting, source, path = 'SCENARIO', overrides } = cell;
    const command = repeatCommand(path, { ...overrides, seed: undefined });
    return { learner, rounds, setting, source, identity: cellIdentity(cell), command };
  });
  return { identity: identityOf(design, logs), name, seed, seeds, logs, cells };
}

/** A sweep fits a folder if it has all that the folder has, or nothing else. Otherwise this says why not. */
export function placeIn(folder: SweepFolder, given: Design, logs: boolean): Placement | string {
  const held = folder.manifest;
  const design = underRulesOf(folder, given);
  if (held.logs !== logs)
    return `It was made ${held.logs ? 'with' : 'without'} --logs. Do the same, or ${ELSEWHERE}`;

  const former = formerNumbering(folder, design);
  const numbers = former ?? numbersByIdentity(held, design);
  const known = new Set(numbers);
  const lacking = held.cells.find((_, k) => !known.has(k + 1));
  if (!lacking && design.seeds >= held.seeds) {
    const begunIn = begunInOf(folder);
    const isMoved = numbers.some((number, k) => number > 0 && number !== k + 1);
    const manifest = { ...manifestOf(design, logs), begunIn, formerNumbers: isMoved ? numbers : undefined };
    return { design, numbers: numbers.map((_, k) => k + 1), manifest };
  }
  if (!former && !known.has(0) && design.seeds <= held.seeds) return { design, numbers, manifest: held };

  return lacking
    ? whyLacking(held, design)
    : `It has ${plural(held.seeds, 'seed')}. Ask for at least as many, or ${ELSEWHERE}`;
}

function whyLacking({ cells, name }: Manifest, design: Design): string {
  const sourced = ({ source = name, ...label }: CellLabel) => source + labelKey(label);
  const named = new Set(
    design.cells.flatMap((cell) => [cell, { ...cell, source: cell.scenario.spec.name }].map(sourced)),
  );
  const unnamed = cells.find((cell) => !named.has(sourced(cell)));
  if (!unnamed)
    return `Its scenario, its seed or its code has changed since it ran. Restore that, or ${ELSEWHERE}`;
  const keysOf = ({ setting }: CellLabel) => Object.keys(setting).join(', ') || 'no key';
  if (keysOf(unnamed) !== keysOf(design.cells[0])) {
    return `It sets ${printable(keysOf(unnamed))}, and this command sets ${printable(keysOf(design.cells[0]))}. A folder can gain values, but its keys and their order stay, so ${ELSEWHERE}`;
  }
  const { learner, rounds, setting, source = name, command } = unnamed;
  const words = [`${learner} on ${source}`, plural(rounds, 'round'), settingLabel(setting)].filter(Boolean);
  return `To extend it, name all that it holds, as you did before. This command lacks ${printable(words.join(', ') + (command ? ` (${command})` : ''))}. Or ${ELSEWHERE}`;
}

/** 0 stands for a cell that is new to the folder. Two files can hold one scenario, so each number is given once. */
function numbersByIdentity({ cells }: Manifest, design: Design): number[] {
  const free = new Map<string | undefined, number[]>();
  cells.forEach(({ identity }, k) => free.set(identity, [...(free.get(identity) ?? []), k + 1]));
  return design.cells.map((cell) => free.get(cellIdentity(cell))?.shift() ?? 0);
}
