import { addAbortSignal, type Readable } from 'node:stream';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';
import { curveIn, lineOf, messageIn, servedCandidates, startOf } from '../protocol/lines.js';
import type { Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import type { Destination } from '../support/text.js';
import { Episodes, type EnvironmentOptions, type Reset } from './environment.js';

export interface ServeOptions extends EnvironmentOptions, ControlOptions, TimeLimitOptions {
  readonly input: Readable;
  readonly output: Destination;
  /** Go on after a run's end, and take lines that reset it. */
  readonly episodes?: boolean;
}

/** An environment in JSON Lines. docs/reference/serve.md has the protocol. */
export async function serveWith(
  control: RunControl,
  source: Source,
  options: ServeOptions,
): Promise<Summary> {
  const { input, output, signal, pace, episodes: goesOn, ...opening } = options;
  const send = (message: object) => output.write(lineOf(message));
  // Thousands of episodes would leave as many files.
  const episodes = await Episodes.open(
    control,
    source,
    goesOn ? { ...opening, log: opening.log ?? false } : opening,
  );
  let hasEnded = false;

  function end(): Summary {
    const summary = episodes.current.close();
    if (!hasEnded) send({ kind: 'end', ...summary });
    hasEnded = true;
    return summary;
  }

  function refuse(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    send({ kind: 'error', message: error.message });
  }

  /** Answers a line, unless it asks for a reset. */
  function answer(line: string): Reset | undefined {
    const { context, step, run } = episodes.current;
    try {
      const message = messageIn(line);
      if (message.reset === true && goesOn) return message;
      if (message.reset === true) throw new InputError('to reset, start serve with --episodes.');
      send(step(curveIn(message, servedCandidates(context))));
    } catch (error) {
      return refuse(error);
    }
    if (run.isOver) end();
    return undefined;
  }

  const isDone = () => control.aborted || (hasEnded && !goesOn);
  send(startOf(episodes.current.context));
  await episodes.current.run.pause();
  for await (const lines of inputLines(input, signal)) {
    for (let next = 0; next < lines.length && !isDone();) {
      const until = Math.min(lines.length, next + control.pacer.slice);
      let reset: Reset | undefined;
      episodes.current.run.withinLimit(() => {
        while (next < until && !reset && !isDone()) reset = answer(lines[next++]);
      });
      const started = reset && (await episodes.reset(reset).catch(refuse));
      if (started) {
        hasEnded = false;
        send(startOf(started.context));
      }
      // The answers leave first, so that the caller can think while this process pauses.
      await pace?.();
      await episodes.current.run.pause();
    }
    if (isDone()) break;
  }
  return end();
}

/** The lines that have come, a chunk at a time. Of an overlong one, no more is kept than shows that it is. */
async function* inputLines(input: Readable, signal: AbortSignal | undefined): AsyncGenerator<string[]> {
  let rest = '';
  try {
    const text = (signal ? addAbortSignal(signal, input) : input).setEncoding('utf8');
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = chunk.split('\n');
      lines[0] = rest.length > LIMITS.servedLineLength ? rest : rest + lines[0];
      rest = lines.pop() ?? '';
      yield lines;
    }
  } catch {
    // The caller has gone, or the run was stopped. Either way the input has ended.
    return;
  }
  if (rest.trim() !== '') yield [rest];
}
