import type { Step } from '../../../../src/market/steps.js';
import type { Feedback } from '../../../../src/protocol/messages.js';

/** A stretch of rounds: it yields each round's curve, and is given that round's feedback. */
export type Stretch<Result = void> = Generator<readonly Step[], Result, Feedback>;
