// The checks on a message's arguments. None of them runs a caller's code.
import { constants } from 'node:buffer';
import { invalidLength, withCode } from '../errors.js';
import { TAG_LENGTH, type AeadFacts } from '../native/aead.js';
import { bufferOf, lengthOf, offsetOf } from './extent.js';

const LONGEST_PLAINTEXT = constants.MAX_LENGTH - TAG_LENGTH;

/** Throws unless a key or a nonce has the one length that it may have. */
export function checkLength(name: string, bytes: Uint8Array, expected: number): void {
  if (lengthOf(bytes) !== expected) throw invalidLength(name, `${expected} bytes`, lengthOf(bytes));
}

/** The length of a sealed plaintext. The cipher must allow it, and it must fit one array. */
export function sealedLength({ maxLength }: AeadFacts, plaintext: Uint8Array): number {
  const length = lengthOf(plaintext);
  if (length <= maxLength && length <= LONGEST_PLAINTEXT) return length + TAG_LENGTH;
  const limit = Math.min(maxLength, LONGEST_PLAINTEXT);
  throw invalidLength('plaintext', `at most ${limit} bytes`, length);
}

/** The length of the plaintext in a sealed message. */
export function openedLength({ maxLength }: AeadFacts, sealed: Uint8Array): number {
  const length = lengthOf(sealed);
  if (length < TAG_LENGTH) throw invalidLength('sealed', `at least ${TAG_LENGTH} bytes`, length);
  if (length - TAG_LENGTH <= maxLength) return length - TAG_LENGTH;
  throw invalidLength('sealed', `at most ${maxLength + TAG_LENGTH} bytes`, length);
}

function partialOverlap(shift: number): RangeError {
  const got = `one that overlaps it at offset ${shift}`;
  const message = `out must start where the input does, or lie apart from it; got ${got}`;
  return withCode('ERR_HAGANE_OVERLAP', new RangeError(message));
}

/** Throws unless `out` has room for the result. */
export function checkRoom(out: Uint8Array, written: number): void {
  const length = lengthOf(out);
  if (length < written) throw invalidLength('out', `at least ${written} bytes`, length);
}

/** Throws unless the `written` bytes of `out` start where the input does, or lie apart from it. */
export function checkOverlap(out: Uint8Array, written: number, input: Uint8Array): void {
  const shift = offsetOf(out) - offsetOf(input);
  // Offsets come first: asking a small array for its buffer moves it off V8's heap.
  if (shift === 0 || shift <= -written || shift >= lengthOf(input)) return;
  if (written !== 0 && lengthOf(input) !== 0 && bufferOf(out) === bufferOf(input))
    throw partialOverlap(shift);
}
