// The checks on a message's arguments.
import { constants } from 'node:buffer';
import { asBytes } from '../bytes/input.js';
import { invalidLength, withCode } from '../errors.js';
import type { AeadFacts } from '../native/aead.js';
import { TAG_LENGTH } from './crypt.js';

const NO_BYTES = new Uint8Array(0);
const LONGEST_ARRAY = constants.MAX_LENGTH;

/** A nonce of the cipher's own length. */
export function asNonce({ nonceLength }: AeadFacts, value: unknown): Uint8Array {
  const nonce = asBytes(value, 'nonce');
  if (nonce.length === nonceLength) return nonce;
  throw invalidLength('nonce', `${nonceLength} bytes`, nonce.length);
}

/** Absent associated data is the same as empty. */
export function asAad(value: unknown): Uint8Array {
  return value === undefined ? NO_BYTES : asBytes(value, 'aad');
}

/** The length of a plaintext that the cipher allows and whose sealed form fits one array. */
export function plaintextLength({ maxLength }: AeadFacts, { length }: Uint8Array): number {
  if (length > maxLength) throw invalidLength('plaintext', `at most ${maxLength} bytes`, length);
  if (length <= LONGEST_ARRAY - TAG_LENGTH) return length;
  throw invalidLength('plaintext', `at most ${LONGEST_ARRAY - TAG_LENGTH} bytes`, length);
}

/** The length of the plaintext in a sealed message. */
export function openedLength({ maxLength }: AeadFacts, { length }: Uint8Array): number {
  if (length < TAG_LENGTH) throw invalidLength('sealed', `at least ${TAG_LENGTH} bytes`, length);
  if (length - TAG_LENGTH <= maxLength) return length - TAG_LENGTH;
  throw invalidLength('sealed', `at most ${maxLength + TAG_LENGTH} bytes`, length);
}

/** An output whose first `written` bytes start where the input does, or lie apart from it. */
export function asOutput(value: unknown, written: number, input: Uint8Array): Uint8Array {
  const out = asBytes(value, 'out');
  if (out.length < written) throw invalidLength('out', `at least ${written} bytes`, out.length);
  const shift = out.byteOffset - input.byteOffset;
  // Offsets come first: asking a small array for its buffer moves it off V8's heap.
  const offsetsClash = shift !== 0 && written !== 0 && -written < shift && shift < input.length;
  if (offsetsClash && out.buffer === input.buffer) throw partialOverlap(shift);
  return out;
}

function partialOverlap(shift: number): RangeError {
  const where = `${Math.abs(shift)} bytes ${shift < 0 ? 'before' : 'after'}`;
  const message = `out must start where the input does or lie apart from it; got one that starts ${where} it`;
  return withCode('ERR_HAGANE_OVERLAP', new RangeError(message));
}

/** Room for a result. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(length);
  } catch (cause) {
    const message = `no memory for a result of ${length} bytes`;
    throw withCode('ERR_HAGANE_OUT_OF_MEMORY', new Error(message, { cause }));
  }
}
