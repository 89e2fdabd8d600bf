import { addAbortSignal, type Readable } from 'node:stream';
import { typeNames } from '../market/market.js';
import type { Candidate } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { LearnerContext } from '../protocol/learner.js';
import type { Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS, MEGABYTE } from '../support/limits.js';
import { quote, type Destination } from '../support/text.js';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import { openEnvironment, type EnvironmentOptions } from './environment.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';

const FORMS = 'Send {"steps": [{"upTo": N, "price": P}]} or {"candidate": K}, on one line.';

export interface ServeOptions extends EnvironmentOptions, ControlOptions, TimeLimitOptions {
  readonly input: Readable;
  readonly output: Destination;
}

/** An environment in JSON Lines. docs/serve.md has the protocol. */
export async function serveWith(
  control: RunControl,
  source: Source,
  options: ServeOptions,
): Promise<Summary> {
  const { input, output, signal, pace, ...opening } = options;
  const send = (message: object) => output.write(`${JSON.stringify(message)}\n`);
  const { environment, run } = await openEnvironment(control, source, opening);
  const { context, step, close } = environment;
  const candidates = context.isBlind ? [] : context.candidates;

  function answer(line: string): object {
    try {
      return step(curveIn(line, candidates));
    } catch (error) {
      if (error instanceof InputError) return { kind: 'error', message: error.message };
      throw error;
    }
  }

  send(startOf(context, candidates));
  await run.pause();
  for await (const lines of inputLines(input, signal)) {
    while (lines.length > 0 && !run.isOver && !control.aborted) {
      const burst = lines.splice(0, Math.min(control.pacer.slice, context.rounds - run.played));
      run.withinLimit(() => burst.forEach((line) => send(answer(line))));
      // The answers leave first, so that the caller can think while this process pauses.
      await pace?.();
      await run.pause();
    }
    if (run.isOver || control.aborted) break;
  }
  const summary = close();
  send({ kind: 'end', ...summary });
  return summary;
}

/** No seed and no mix: either would tell the caller who will come. */
function startOf(
  { market, rounds, isBlind, rivals }: LearnerContext,
  candidates: readonly Candidate[],
): object {
  const valuations = isBlind
    ? undefined
    : market.types.map(({ valuation, budget }) => ({ ...valuation, budget }));
  return {
    kind: 'start',
    size: market.size,
    types: typeNames(market),
    rounds,
    candidates,
    valuations,
    rivals,
  };
}

function curveIn(line: string, candidates: readonly Candidate[]): readonly Step[] | Candidate {
  if (line.length > LIMITS.servedLineLength)
    throw new InputError(`the line is longer than ${LIMITS.servedLineLength / MEGABYTE} MB. ${FORMS}`);
  let message: { steps?: unknown; candidate?: unknown } | null;
  try {
    message = JSON.parse(line.trim()) as typeof message;
  } catch (error) {
    throw new InputError(`${quote(line)} is not JSON (${messageOf(error)}). ${FORMS}`);
  }
  const { steps, candidate } = message ?? {};
  if ((steps === undefined) === (candidate === undefined))
    throw new InputError(`expected either steps or a candidate. ${FORMS}`);
  if (candidate === undefined) return steps as Step[];
  const chosen = Number.isInteger(candidate) ? candidates[candidate as number] : undefined;
  if (chosen) return chosen;
  const cure =
    candidates.length > 0
      ? `Use 0 to ${candidates.length - 1}.`
      : 'A seller without beliefs has none, so send steps.';
  throw new InputError(`there is no candidate ${quote(candidate)}. ${cure}`);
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
