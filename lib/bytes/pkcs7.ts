// PKCS #7 padding (RFC 5652, section 6.3).
import { checkInteger, invalidLength, withCode } from '../errors.js';
import { asBytes, type BytesLike } from './input.js';
import { allocate, copyOf } from './memory.js';

/** A copy of the bytes, with 1 to `blockSize` bytes added to make whole blocks. */
export function pad(bytes: BytesLike, blockSize: number): Uint8Array<ArrayBuffer> {
  const data = asBytes(bytes, 'bytes');
  const count = checkInteger('blockSize', blockSize, 1, 255) - (data.length % blockSize);
  const padded = allocate(data.length + count);
  padded.set(data);
  return padded.fill(count, data.length);
}

/** A copy of the bytes without their padding. Every fault in the padding gives the same error. */
export function unpad(bytes: BytesLike, blockSize: number): Uint8Array<ArrayBuffer> {
  const padded = asBytes(bytes, 'bytes');
  const { length } = padded;
  checkInteger('blockSize', blockSize, 1, 255);
  if (length === 0 || length % blockSize !== 0) {
    throw invalidLength('bytes', `a positive multiple of ${blockSize} bytes`, length);
  }
  const count = padded[length - 1];
  // Masks instead of branches, so that the time does not tell which byte is wrong.
  let fault = ((count - 1) | (blockSize - count)) >> 31;
  for (let i = 0; i < blockSize; i++) {
    const isPadding = (i - count) >> 31;
    fault |= isPadding & (padded[length - 1 - i] ^ count);
  }
  if (fault !== 0) {
    const message = `bytes must end in PKCS #7 padding for blocks of ${blockSize}; got other bytes`;
    throw withCode('ERR_HAGANE_INVALID_PADDING', new TypeError(message));
  }
  return copyOf(padded, 0, length - count);
}
