// Checks a message and takes it across to the addon, by the cheapest way for its size.
import { usedAfterClear, withCode } from '../errors.js';
import { nativeAead, request, TAG_LENGTH } from '../native/aead.js';
import { checkLength, checkOverlap, checkRoom, openedLength, sealedLength } from './arguments.js';
import { lengthOf } from './extent.js';
import type { Key } from './key.js';

/** Up to here, copying a text in and out costs less than handing its arrays to C. */
const SHORT_TEXT = 256;
/** Up to here, a loop wipes sooner than `fill` starts. */
const TINY_TEXT = 128;

const { fields, nonce: nonceArea, aad: aadArea, text: textArea } = request;
const AAD_CAPACITY = aadArea.length;
const tinyText = new Float64Array(textArea.buffer, textArea.byteOffset, TINY_TEXT / 8);

/** The start of the text area at each length met so far. */
const textViews = new Array<Uint8Array | undefined>(SHORT_TEXT + TAG_LENGTH + 1).fill(undefined);

function authenticationFailed(): Error {
  const expected = 'a message sealed with this key, nonce and associated data';
  const message = `authentication failed: expected ${expected}; got one whose tag does not match`;
  return withCode('ERR_HAGANE_AUTH', new Error(message));
}

/** Zeroing looks wasted, but it warms the cache: `Buffer.allocUnsafeSlow` makes `seal` slower. */
function allocate(length: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(length);
  } catch (cause) {
    const message = `no memory for a result of ${length} bytes`;
    throw withCode('ERR_HAGANE_OUT_OF_MEMORY', new Error(message, { cause }));
  }
}

/** Returns the length of the result. No caller's code may run between this and the native call. */
function beginRequest(key: Key, opening: boolean, nonce: Uint8Array, input: Uint8Array): number {
  const { facts } = key;
  if (key.cleared) throw usedAfterClear('cipher');
  checkLength('nonce', nonce, facts.nonceLength);
  fields[0] = facts.id;
  fields[1] = opening ? 1 : 0;
  nonceArea.set(nonce);
  return opening ? openedLength(facts, input) : sealedLength(facts, input);
}

function isShort(opening: boolean, written: number, aad: Uint8Array): boolean {
  return (
    written <= (opening ? SHORT_TEXT : SHORT_TEXT + TAG_LENGTH) && lengthOf(aad) <= AAD_CAPACITY
  );
}

function cryptShort(
  key: Key,
  opening: boolean,
  out: Uint8Array,
  input: Uint8Array,
  written: number,
): boolean {
  const result = (textViews[written] ??= textArea.subarray(0, written));
  fields[3] = opening ? written : written - TAG_LENGTH;
  textArea.set(input);
  const authentic = nativeAead.cryptShort(key.buffer, key.offset);
  // A subclass's own `set` must not see the scratch area.
  Uint8Array.prototype.set.call(out, result);
  // Sealing has overwritten its plaintext already.
  if (!opening) return authentic;
  if (written > TINY_TEXT) result.fill(0);
  else for (let i = 0; i * 8 < written; i++) tinyText[i] = 0;
  return authentic;
}

function finishRequest(
  key: Key,
  opening: boolean,
  out: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array,
  written: number,
): void {
  const aadLength = lengthOf(aad);
  const aadFits = aadLength <= AAD_CAPACITY;
  fields[2] = aadFits ? aadLength : AAD_CAPACITY + 1;
  if (aadFits && aadLength !== 0) aadArea.set(aad);
  const authentic = isShort(opening, written, aad)
    ? cryptShort(key, opening, out, input, written)
    : nativeAead.cryptLong(key.buffer, key.offset, out, input, aad);
  if (!authentic) throw authenticationFailed();
}

/** Seals or opens into new memory. */
export function crypt(
  key: Key,
  opening: boolean,
  nonce: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array,
): Uint8Array<ArrayBuffer> {
  const written = beginRequest(key, opening, nonce, input);
  const out = allocate(written);
  finishRequest(key, opening, out, input, aad, written);
  return out;
}

/** Seals or opens into `out`, and returns the bytes written. */
export function cryptInto(
  key: Key,
  opening: boolean,
  out: Uint8Array,
  nonce: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array,
): number {
  const written = beginRequest(key, opening, nonce, input);
  checkRoom(out, written);
  // C compares the addresses of the arrays that it is handed, which costs less.
  if (isShort(opening, written, aad)) checkOverlap(out, written, input);
  finishRequest(key, opening, out, input, aad, written);
  return written;
}

/** Seals or opens on the thread pool. */
export async function cryptAsync(
  key: Key,
  opening: boolean,
  nonce: Uint8Array,
  input: Uint8Array,
  aad: Uint8Array,
): Promise<Uint8Array<ArrayBuffer>> {
  beginRequest(key, opening, nonce, input);
  const result = await nativeAead.cryptAsync(key.buffer, key.offset, input, aad);
  if (result === null) throw authenticationFailed();
  return new Uint8Array(result);
}
