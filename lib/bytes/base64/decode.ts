import { checkString, withCode } from '../../errors.js';
import { decodeWithBuffer, describeCharacter } from '../hex.js';
import { allocate } from '../memory.js';

const invalid = 255;
const equalsSign = 0x3d;
const spaces = ' \t\n\v\f\r';

function buildTable(): Uint8Array {
  const table = new Uint8Array(256).fill(invalid);
  const shared = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
  for (const alphabet of [`${shared}+/`, `${shared}-_`]) {
    for (let value = 0; value < 64; value++) table[alphabet.charCodeAt(value)] = value;
  }
  return table;
}

const digitValues = buildTable();

/** The value of each character code in either alphabet, or 255. `decode` keeps its own copy. */
export const decodeTable: Uint8Array = buildTable();

function malformed(expected: string, text: string, position: number): TypeError {
  const message = `expected ${expected}; got ${describeCharacter(text, position)}`;
  return withCode('ERR_HAGANE_INVALID_BASE64', Object.assign(new TypeError(message), { position }));
}

/** The padding that would fill the group after this many digits. */
function paddingFor(digits: number): number {
  return -digits & 3;
}

/** Explains text that would not decode. */
function firstFault(text: string, start: number): TypeError {
  let digits = 0;
  let lastDigit = 0;
  let padding = 0;
  let firstPadding = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code <= 0xff && digitValues[code] !== invalid) {
      if (padding > 0) return malformed('padding only at the end of base64', text, firstPadding);
      digits++;
      lastDigit = i;
    } else if (code === equalsSign) {
      if (digits % 4 === 1) break;
      if (padding === 0) firstPadding = i;
      if (++padding > paddingFor(digits)) {
        return malformed('no more padding than the last base64 group needs', text, i);
      }
    } else if (!spaces.includes(text[i])) {
      return malformed('a base64 character', text, i);
    }
  }
  return malformed('at least two characters in the last base64 group', text, lastDigit);
}

/** `indexOf` leaps from line to line many times faster than a loop over the characters. */
function countSpaces(text: string): number {
  let count = 0;
  for (const space of spaces) {
    for (let at = text.indexOf(space); at >= 0; at = text.indexOf(space, at + 1)) count++;
  }
  return count;
}

/**
 * Decodes text that should hold `length` digits and padding, without reading it first. Buffer skips
 * or stops at whatever is not a digit, so a full result proves that nothing else was there.
 */
function tryDecode(text: string, length: number): Uint8Array<ArrayBuffer> | undefined {
  let padding = 0;
  for (let i = text.length - 1; i >= 0; i--) {
    const code = text.charCodeAt(i);
    if (code === equalsSign) padding++;
    else if (code > 0x20) break;
  }
  const digits = length - padding;
  if (digits % 4 === 1 || padding > paddingFor(digits)) return undefined;
  // Buffer reads only the low byte of a wider character. V8 answers at once for one-byte strings.
  if (/[\u0100-\uffff]/.test(text)) return undefined;
  const bytes = allocate(Math.floor((digits * 3) / 4));
  return decodeWithBuffer(bytes, text, 'base64') === bytes.length ? bytes : undefined;
}

/**
 * Base64 in either alphabet as bytes. Padding is optional, and white space and a leading
 * byte-order mark are skipped. An error has the `position` of the fault.
 */
export function decode(text: string): Uint8Array<ArrayBuffer> {
  const start = checkString('base64', text).startsWith('\ufeff') ? 1 : 0;
  const body = text.slice(start);
  const bytes = tryDecode(body, body.length) ?? tryDecode(body, body.length - countSpaces(body));
  if (!bytes) throw firstFault(text, start);
  return bytes;
}
