import { constants } from 'node:buffer';
import {
  checkFlag,
  checkInteger,
  checkString,
  invalidType,
  outOfRange,
  readOptions,
} from '../../errors.js';
import { encodeWithBuffer } from '../hex.js';
import { asBytes, type BytesLike } from '../input.js';
import { utf8 } from '../utf8.js';

/** Bytes, or an array of byte values or of Latin-1 characters. */
export type Base64Input = BytesLike | readonly (number | string)[];

/** How base64 is written. */
export interface Base64Options {
  /** `-` and `_` in place of `+` and `/`. */
  urlSafe?: boolean;
  /** Fill the last group with `=`. True unless set, in either alphabet. */
  pad?: boolean;
}

/** How base64 is broken into lines. */
export interface MimeOptions extends Base64Options {
  /** The characters in a line, 75 unless set. */
  lineLength?: number;
  /** What goes between lines, CR LF unless set. */
  newline?: string;
}

const optionNames = ['urlSafe', 'pad'];
const mimeOptionNames = ['lineLength', 'newline', ...optionNames];

function byteOf(item: unknown, index: number): number {
  const code = typeof item === 'string' && item.length === 1 ? item.charCodeAt(0) : item;
  if (typeof code === 'number' && (code & 0xff) === code) return code;
  const refuse = typeof item === 'number' || typeof item === 'string' ? outOfRange : invalidType;
  throw refuse(`item ${index}`, 'an integer from 0 to 255 or one Latin-1 character', code);
}

function bytesOf(input: Base64Input): Uint8Array {
  if (!Array.isArray(input)) return asBytes(input, 'bytes', 'base64.encodeText() or utf8()');
  const bytes = new Uint8Array(input.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = byteOf(input[i], i);
  return bytes;
}

/** Bytes as base64. */
export function encode(input: Base64Input, options?: Base64Options): string {
  const { urlSafe, pad } = readOptions('base64.encode', options, optionNames);
  const padded = checkFlag('pad', pad, true);
  const bytes = bytesOf(input);
  const padding = ['', '==', '='][bytes.length % 3];
  // Buffer pads the standard alphabet and never the other.
  if (checkFlag('urlSafe', urlSafe)) {
    return encodeWithBuffer(bytes, 'base64url') + (padded ? padding : '');
  }
  const text = encodeWithBuffer(bytes, 'base64');
  return padded ? text : text.slice(0, text.length - padding.length);
}

/** The UTF-8 of a string as base64. */
export function encodeText(text: string, options?: Base64Options): string {
  return encode(utf8(text), options);
}

/** Bytes as lines of base64. Each but the last has exactly `lineLength` characters. */
export function encodeMime(input: Base64Input, options?: MimeOptions): string {
  const checked = readOptions('base64.encodeMime', options, mimeOptionNames);
  const { lineLength = 75, newline = '\r\n', urlSafe, pad } = checked;
  checkInteger('lineLength', lineLength, 1, Number.MAX_SAFE_INTEGER);
  checkString('newline', newline);
  const text = encode(input, { urlSafe, pad });
  const length = text.length + (Math.ceil(text.length / lineLength) - 1) * newline.length;
  if (length > constants.MAX_STRING_LENGTH) {
    throw outOfRange("the result's length", `at most ${constants.MAX_STRING_LENGTH}`, length);
  }
  return joinLines(text, lineLength, newline);
}

/** Joins a batch at a time: a string object for every line could take many times the result. */
function joinLines(text: string, lineLength: number, newline: string): string {
  const batches: string[] = [];
  for (let at = 0; at < text.length;) {
    const lines: string[] = [];
    for (; at < text.length && lines.length < 4096; at += lineLength) {
      lines.push(text.slice(at, at + lineLength));
    }
    batches.push(lines.join(newline));
  }
  return batches.join(newline);
}
