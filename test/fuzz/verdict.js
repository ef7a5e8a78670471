// What counts as a proper refusal.
import { CallersError } from './values.js';

export const isOurError = (error) => error instanceof Error && /^ERR_HAGANE_/.test(error.code);

/** What the methods of an object throw that only poses as a typed array. */
const imposture = /incompatible receiver|this is not a typed array/;

/** Ours, the operating system's, or the argument's own. */
export const isProperRefusal = (error) =>
  isOurError(error) ||
  error?.syscall !== undefined ||
  error instanceof CallersError ||
  imposture.test(error?.message);

/** As hagane/crypto may throw. Node gives no code when it lacks an algorithm. */
export const isNodeError = (error) =>
  /^ERR_/.test(error.code) || /^(Digest method|Invalid digest)/.test(error.message);

/** `{ value }`, or undefined if the call refuses with an error of ours. */
export function attempt(call) {
  try {
    return { value: call() };
  } catch (error) {
    if (!isOurError(error)) throw error;
    return undefined;
  }
}
