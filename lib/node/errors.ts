import { withCode } from '../errors.js';

/** An error's `code`, or nothing. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Whatever was thrown, as the Error that libp2p's `abort` takes. */
export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** For any use after `stop()`. */
export function stoppedError(): Error {
  return withCode('ERR_HAGANE_STOPPED', new Error('the node has been stopped'));
}
