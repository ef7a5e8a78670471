// Every handshake payload and transport message is padded before it is encrypted.
import { pad, unpad } from '../../bytes/pkcs7.js';
import { tagLength } from '../../noise/constants.js';
import { checkMessageLength } from '../../noise/errors.js';
import { wakuNoiseError } from './errors.js';
import { maxBodyLength } from './payload.js';

const blockSize = 248;

/** Runs `use` on the padded payload, and wipes that copy. */
export function withPadding<Result>(
  payload: Uint8Array,
  use: (padded: Uint8Array) => Result,
): Result {
  checkMessageLength('payload', payload.length, 0, maxBodyLength - blockSize - tagLength);
  const padded = pad(payload, blockSize);
  try {
    return use(padded);
  } finally {
    padded.fill(0);
  }
}

/** The payload alone, or `undefined` if the padding is wrong. Wipes the padded copy. */
export function removePadding(padded: Uint8Array): Uint8Array | undefined {
  try {
    return unpad(padded, blockSize);
  } catch {
    return undefined;
  } finally {
    padded.fill(0);
  }
}

/** As `removePadding`, but wrong padding throws. */
export function requirePadding(padded: Uint8Array): Uint8Array {
  const payload = removePadding(padded);
  if (payload) return payload;
  const message = `the payload must be padded to blocks of ${blockSize} bytes; got other bytes`;
  throw wakuNoiseError('PAYLOAD', message);
}
