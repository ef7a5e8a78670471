import { checkFlag, checkOptions, checkString, withCode } from '../errors.js';
import { asBytes, type BytesLike } from './input.js';

/** How `toHex` writes. */
export interface HexOptions {
  /** Upper-case digits. */
  upper?: boolean;
  /** Start with `0x`. */
  prefix?: boolean;
}

/** Reading `.buffer` of a digest-sized array moves it off V8's heap, which costs more than a copy. */
const scratch = Buffer.alloc(64);

/** Buffer's text for the bytes. The base64 module shares it. */
export function encodeWithBuffer(bytes: Uint8Array, encoding: BufferEncoding): string {
  if (bytes.length <= scratch.length) {
    scratch.set(bytes);
    const text = scratch.toString(encoding, 0, bytes.length);
    for (let i = 0; i < bytes.length; i++) scratch[i] = 0;
    return text;
  }
  try {
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(encoding);
  } catch (cause) {
    const message = `bytes must fit in one string as ${encoding}; got ${bytes.length} bytes`;
    throw withCode('ERR_HAGANE_INVALID_LENGTH', new RangeError(message, { cause }));
  }
}

/** Runs Buffer's lenient decoder into `out`, which spans its whole buffer. Returns the count. */
export function decodeWithBuffer(out: Uint8Array, text: string, encoding: BufferEncoding): number {
  if (out.length > scratch.length) return Buffer.from(out.buffer).write(text, encoding);
  const written = scratch.write(text, 0, out.length, encoding);
  for (let i = 0; i < out.length; i++) {
    out[i] = scratch[i];
    scratch[i] = 0;
  }
  return written;
}

/** Names a character for an error message, by its code point too where it might not show. */
export function describeCharacter(text: string, position: number): string {
  const code = text.codePointAt(position) ?? 0;
  const quoted = JSON.stringify(String.fromCodePoint(code));
  const point = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return `${quoted} at position ${position}${code > 0x20 && code < 0x7f ? '' : ` (${point})`}`;
}

/** Bytes as hex, in lower case and without a prefix unless asked. */
export function toHex(bytes: BytesLike, options?: HexOptions): string {
  const { upper, prefix } = checkOptions(options);
  const hex = encodeWithBuffer(asBytes(bytes, 'bytes'), 'hex');
  const digits = checkFlag('upper', upper) ? hex.toUpperCase() : hex;
  return checkFlag('prefix', prefix) ? `0x${digits}` : digits;
}

function strayCharacter(text: string, position: number): TypeError {
  const isSpace = /\s/.test(text[position]);
  const hint = isSpace ? '. Remove white space and any byte-order mark first, as trim() does' : '';
  const message = `expected a hex digit; got ${describeCharacter(text, position)}${hint}`;
  return withCode('ERR_HAGANE_INVALID_HEX', new TypeError(message));
}

/** Hex in either case, with or without `0x`, as bytes. */
export function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const start = /^0x/i.test(checkString('hex', text)) ? 2 : 0;
  const digits = text.slice(start);
  const stray = digits.search(/[^0-9a-fA-F]/);
  if (stray >= 0) throw strayCharacter(text, start + stray);
  if (digits.length % 2 !== 0) {
    const message = `hex must have an even number of digits; got ${digits.length}`;
    throw withCode('ERR_HAGANE_INVALID_LENGTH', new RangeError(message));
  }
  const bytes = new Uint8Array(digits.length / 2);
  decodeWithBuffer(bytes, digits, 'hex');
  return bytes;
}
