import { constants, isUtf8 } from 'node:buffer';
import { invalid, overLimit } from './errors.js';

/** Up to this many bytes, a loop is quicker than calling Buffer. */
const shortText = 12;

const maxCachedName = 32;
/** Recent names, by a hash of their bytes. Records repeat theirs, and V8 has interned these. */
const recentNames = new Array<string>(1024).fill('');

/** Strict UTF-8 as a string. `offset` is that of the item, for an error. */
export function readText(bytes: Buffer, start: number, end: number, offset: number): string {
  if (end - start <= shortText) {
    let text = '';
    let at = start;
    for (; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (at === end) return text;
  }
  checkTextLength(end - start, offset);
  const text = bytes.toString('utf8', start, end);
  // Buffer marks each fault with U+FFFD, so only text that has one needs a second look.
  if (text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) {
    throw invalid('text in UTF-8', 'other bytes', offset);
  }
  return text;
}

/** `readText` for a key. */
export function readName(bytes: Buffer, start: number, end: number, offset: number): string {
  const length = end - start;
  if (length > maxCachedName) return readText(bytes, start, end, offset);
  let hash = length;
  let seen = 0;
  for (let at = start; at < end; at++) {
    hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    seen |= bytes[at];
  }
  if (seen >= 0x80) return readText(bytes, start, end, offset);
  const slot = hash & (recentNames.length - 1);
  const name = recentNames[slot];
  let same = name.length === length;
  for (let i = 0; same && i < length; i++) same = name.charCodeAt(i) === bytes[start + i];
  return same ? name : (recentNames[slot] = readText(bytes, start, end, offset));
}

/** Throws if V8 cannot make a string this long. */
export function checkTextLength(length: number, offset: number): void {
  if (length <= constants.MAX_STRING_LENGTH) return;
  throw overLimit(`text may be ${constants.MAX_STRING_LENGTH} long; got ${length}`, offset);
}
