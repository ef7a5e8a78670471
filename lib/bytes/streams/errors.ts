import { withCode } from '../../errors.js';

/** The error for a read that wants more than there is. */
export function shortRead(wanted: number, left: number, position: number): RangeError {
  const unit = wanted === 1 ? 'byte' : 'bytes';
  const message = `wanted ${wanted} ${unit} at position ${position}; ${left} left`;
  return withCode('ERR_HAGANE_SHORT_READ', new RangeError(message));
}

/** The error for using a reader or writer that has ended. */
export function closed(what: 'reader' | 'writer'): Error {
  const state = what === 'reader' ? 'closed' : 'finished or closed';
  return withCode('ERR_HAGANE_CLOSED', new Error(`this ${what} was ${state}`));
}

/** The error for input or output that passes a stated limit. */
export function pastLimit(message: string): RangeError {
  return withCode('ERR_HAGANE_LIMIT', new RangeError(message));
}
