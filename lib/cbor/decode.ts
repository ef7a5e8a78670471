import { asBytes, type BytesLike } from '../bytes/input.js';
import { readOptions } from '../errors.js';
import { invalid } from './read/errors.js';
import { limitNames, limitsFrom, type DecodeOptions } from './read/limits.js';
import { incomplete, Parser } from './read/parser.js';

/** The one value that the bytes hold. It shares no memory with them. An error has an `offset`. */
export function decode(bytes: BytesLike, options?: DecodeOptions): unknown {
  const parser = new Parser(limitsFrom(readOptions('decode', options, limitNames)), 'whole');
  parser.feed(asBytes(bytes, 'bytes', "fromHex() or base64.decode() from 'hagane/bytes'"));
  const value = parser.next();
  if (value === incomplete) throw parser.truncation();
  if (parser.remaining > 0) {
    const found = `trailing bytes (${parser.remaining}). For a sequence of values, use decodeStream`;
    throw invalid('the end of the input', found, parser.position);
  }
  return value;
}
