import { dirname, resolve } from 'node:path';
import type { Header } from '../log/format.js';
import { survey } from '../log/survey.js';
import { RunControl } from '../lifecycle/control.js';
import { replayWith } from '../commands/replay.js';
import type { Reporting } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { isFile, isStream } from '../support/files.js';
import { grouped, printable } from '../support/text.js';
import type { ParentData, RunData } from './data.js';
import { recording } from './recorder.js';

export interface Stretch {
  /** The first and last round to show. A stretch of up to some thousands is shown round by round. */
  readonly from?: number;
  readonly to?: number;
}

export async function runData(log: string, options: Stretch & Reporting): Promise<RunData> {
  const data = await recorded(log, options);
  if (data.isStretch && data.frames.length === 0)
    throw new InputError(
      `--from: ${log} stops before round ${grouped(data.from)}. Use an earlier one, or resume it.`,
    );
  const parent = isStream(log) ? undefined : (await survey(log, -1)).header.parent;
  return { ...data, parent: parent && (await parentData(log, parent, options)) };
}

async function recorded(
  log: string,
  { from, to, onNote, onProgress }: Stretch & Reporting,
): Promise<RunData> {
  const isStretch = from !== undefined || to !== undefined;
  const state = recording(isStretch ? { from: from ?? 1, to: to ?? Infinity } : undefined);
  const summary = await replayWith(new RunControl({ onProgress }, [state.observer]), log, {
    from,
    to,
    onNote,
    onProgress,
  });
  if (!state.recorder) throw new Error('the replay never began');
  return state.recorder.data(summary);
}

/** A branch stands alone, so a parent that is gone, damaged or replaced is only left out. */
async function parentData(
  log: string,
  parent: NonNullable<Header['parent']>,
  options: Stretch & Reporting,
): Promise<ParentData> {
  const path = resolve(dirname(log), parent.log);
  const known = { log: printable(parent.log), at: parent.at };
  try {
    if (!isFile(path) || (await survey(path, -1)).sum !== parent.sum) return known;
    const { learner, seed, totals, frames } = await recorded(path, { ...options, onNote: undefined });
    const accounts = frames.map(({ round, revenue, regret, expectedRegret }) => ({
      round,
      revenue,
      regret,
      expectedRegret,
    }));
    return { ...known, run: { learner, seed, totals }, accounts };
  } catch (error) {
    if (error instanceof InputError) return known;
    throw error;
  }
}
