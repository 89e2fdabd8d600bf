import { delimiter, parse } from 'node:path';
import { Conversation } from '../../process/conversation.js';
import { GRACE_MS } from '../../process/strays.js';
import type { Learner, LearnerContext, LearnerDefinition } from '../../protocol/learner.js';
import { curveIn, lineOf, messageIn, servedCandidates, startOf } from '../../protocol/lines.js';
import type { Params } from '../../protocol/params.js';
import type { Sources } from '../../protocol/spec.js';
import { InputError, messageOf } from '../../support/errors.js';
import { packageFile } from '../../support/package.js';
import { isPython } from '../modules/path.js';
import { refuseChanged } from './files.js';

/** The seconds that a program may take over one answer, unless DATAMARKET_PATIENCE says otherwise. */
const PATIENCE = 15;
const SHOWN_ERROR_LINES = 4;
/** What a shell exits with if it cannot start the command. */
const NOT_STARTED = /code 12[67]$/;

interface Start {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly files: Sources['files'];
}

/** A learner in any language. As a plug-in like any other, it is code wherever a plug-in is. */
export class Program implements LearnerDefinition {
  constructor(
    readonly name: string,
    private readonly start: Start,
    readonly params?: Params,
  ) {}

  readonly create = (context: LearnerContext): Learner => programLearner(this.start, context);
}

/** A Python file is given to the interpreter, and any other is started by its own name. */
export function programInFile(entry: string, files: Sources['files']): Program {
  const python = process.env.PYTHON || (process.platform === 'win32' ? 'python' : 'python3');
  return new Program(parse(entry).name, {
    command: isPython(entry) ? [python, entry] : [entry],
    cwd: '.',
    files,
  });
}

function programLearner({ command, cwd, files }: Start, context: LearnerContext): Learner & Disposable {
  const candidates = servedCandidates(context);
  const start = lineOf({ ...startOf(context), params: context.params });
  const patience = Number(process.env.DATAMARKET_PATIENCE) || PATIENCE;
  let conversation: Conversation | undefined;

  /** Only with the first round, so that a run that never begins has started nothing. */
  function begin(): Conversation {
    refuseChanged(files);
    const PYTHONPATH = [process.env.PYTHONPATH, packageFile('python')].filter(Boolean).join(delimiter);
    // Whether a stray print reaches us must not depend on the machine's settings.
    const env = { ...process.env, PYTHONPATH, PYTHONUNBUFFERED: '' };
    const begun = new Conversation({ command, cwd, env });
    begun.say(start);
    return begun;
  }

  function end(graceMs: number): string {
    const errors = conversation?.end(lineOf({ kind: 'end' }), graceMs) ?? '';
    conversation = undefined;
    return errors;
  }

  function failure(problem: string, Kind: typeof InputError | typeof Error = Error): Error {
    const lines = end(0)
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    const last =
      lines.length > 0 ? ` Its last error output: ${lines.slice(-SHOWN_ERROR_LINES).join(' | ')}` : '';
    return new Kind(`${problem}${last}`);
  }

  return {
    post() {
      // The first answer includes the program's start, so a lower patience does not hold for it.
      const seconds = conversation ? patience : Math.max(PATIENCE, patience);
      conversation ??= begin();
      const reply = conversation.hear(1000 * seconds);
      if (reply === undefined) {
        throw failure(
          `the program gave no answer for ${seconds} s. It must end each curve with a line break, and flush its output. If it is only slow, set DATAMARKET_PATIENCE to more seconds.`,
        );
      }
      if (typeof reply !== 'string') {
        const cure = NOT_STARTED.test(reply.how)
          ? `Check that ${command[0]} is there, and may be run.`
          : 'It must answer the start and each round with one line.';
        throw failure(`the program ${reply.how} before it had answered. ${cure}`);
      }
      try {
        return curveIn(messageIn(reply), candidates);
      } catch (error) {
        throw failure(`${messageOf(error)} Print anything else to stderr.`, InputError);
      }
    },
    observe: (feedback) => conversation?.say(lineOf(feedback)),
    [Symbol.dispose]: () => void end(GRACE_MS),
  };
}
