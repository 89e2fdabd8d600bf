import { InputError } from '../../support/errors.js';

const FAILED = ': the module failed to load: ';

/** A reason that has named its own place, as one from a file that was read on the way has, stays as it is. */
export function loadFailure(place: string, reason: string): InputError {
  return new InputError(reason.includes(FAILED) ? reason : place + FAILED + reason);
}
