// Takes checked arguments across to the addon, by the cheapest way for their size.
import { usedAfterClear, withCode } from '../errors.js';
import { nativeAead, request } from '../native/aead.js';
import type { Key } from './key.js';

/** Every cipher's tag, in bytes. */
export const TAG_LENGTH = 16;

/** Up to here, copying a text in and out costs less than handing its arrays to C. */
const SHORT_TEXT = 512;

const { fields, nonce: nonceArea, aad: aadArea, text: textArea } = request;
const AAD_CAPACITY = aadArea.length;

/** The start of the text area at each length met so far. */
const textViews = new Array<Uint8Array | undefined>(SHORT_TEXT + TAG_LENGTH + 1).fill(undefined);

function authenticationFailed(): Error {
  const message =
    'authentication failed: expected a message sealed with this key, nonce and associated data; got another';
  return withCode('ERR_HAGANE_AUTH', new Error(message));
}

function beginRequest(key: Key, opening: boolean, nonce: Uint8Array): void {
  if (key.cleared) throw usedAfterClear('cipher');
  fields[0] = key.facts.id;
  fields[1] = opening ? 1 : 0;
  nonceArea.set(nonce);
}

function cryptShort(
  key: Key,
  opening: boolean,
  out: Uint8Array,
  input: Uint8Array,
  length: number,
): boolean {
  const written = opening ? length : length + TAG_LENGTH;
  const result = (textViews[written] ??= textArea.subarray(0, written));
  fields[3] = length;
  textArea.set(input);
  const authentic = nativeAead.cryptShort(key.buffer, key.offset);
  try {
    // A subclass's own `set` must not see the scratch area.
    Uint8Array.prototype.set.call(out, result);
  } finally {
    if (opening) result.fill(0);
  }
  return authentic;
}

/** Seals or opens a text of `length` bytes, not counting the tag, into `out`. */
export function crypt(
  key: Key,
  opening: boolean,
  out: Uint8Array,
  nonce: Uint8Array,
  input: Uint8Array,
  length: number,
  aad: Uint8Array,
): void {
  const aadLength = aad.length;
  const aadFits = aadLength <= AAD_CAPACITY;
  beginRequest(key, opening, nonce);
  fields[2] = aadFits ? aadLength : AAD_CAPACITY + 1;
  if (aadFits && aadLength !== 0) aadArea.set(aad);
  const authentic =
    aadFits && length <= SHORT_TEXT
      ? cryptShort(key, opening, out, input, length)
      : nativeAead.cryptLong(key.buffer, key.offset, out, input, aad);
  if (!authentic) throw authenticationFailed();
}

/** Seals or opens on the thread pool. */
export async function cryptAsync(
  key: Key,
  opening: boolean,
  nonce: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array,
): Promise<Uint8Array<ArrayBuffer>> {
  beginRequest(key, opening, nonce);
  const result = await nativeAead.cryptAsync(key.buffer, key.offset, input, aad);
  if (result === null) throw authenticationFailed();
  return new Uint8Array(result);
}
