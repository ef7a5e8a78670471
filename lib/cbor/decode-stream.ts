import { ChunkSource, type ByteChunks } from '../bytes/streams/chunks.js';
import { checkFlag, readOptions } from '../errors.js';
import { limitNames, limitsFrom, type DecodeOptions } from './read/limits.js';
import { incomplete, Parser } from './read/parser.js';

/** The limits on each value that `decodeStream` yields, and which values those are. */
export interface DecodeStreamOptions extends DecodeOptions {
  /** The stream holds arrays: yield their elements one by one, and never build the arrays. */
  elements?: boolean;
}

async function* valuesOf(
  chunks: ByteChunks,
  parser: Parser,
): AsyncGenerator<unknown, void, undefined> {
  const source = new ChunkSource(chunks);
  let filled = true;
  try {
    while (filled) {
      for (let value = parser.next(); value !== incomplete; value = parser.next()) yield value;
      filled = await source.fill(parser.position, parser.wanted);
      parser.feed(source.window(parser.position));
    }
    if (parser.midValue) throw parser.truncation();
  } finally {
    // A socket that has ended cleanly may still have a reply to send.
    if (filled || parser.midValue) source.close();
  }
}

/**
 * Each value of a CBOR sequence, as soon as its last byte has come. Leaving the loop early, or an
 * error, destroys the stream.
 */
export function decodeStream(
  source: ByteChunks,
  options?: DecodeStreamOptions,
): AsyncGenerator<unknown, void, undefined> {
  const checked = readOptions('decodeStream', options, [...limitNames, 'elements']);
  const mode = checkFlag('elements', checked.elements) ? 'elements' : 'sequence';
  return valuesOf(source, new Parser(limitsFrom(checked), mode));
}
