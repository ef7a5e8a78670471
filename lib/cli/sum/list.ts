// The lines of a checksum list, however an editor saved it.
import { detectUtf16 } from '../../bytes/saved-text.js';
import { withCode } from '../../errors.js';
import { nameOf } from './names.js';

const MAX_LINE = 64 * 1024;
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/** UTF-16 becomes UTF-8. Any other bytes stay as they are, since file names are bytes. */
async function* decode(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let convert: ((bytes: Buffer) => string) | undefined;
  let held = Buffer.alloc(0);
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    if (!convert && held.length >= 2) {
      const encoding = detectUtf16(held);
      const utf16 = encoding && new TextDecoder(encoding);
      convert = (bytes) =>
        utf16 ? nameOf(utf16.decode(bytes, { stream: true })) : bytes.toString('latin1');
    }
    if (convert) {
      yield convert(held);
      held = Buffer.alloc(0);
    }
  }
  yield held.toString('latin1');
}

export async function* readLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let rest = '';
  let count = 0;
  let lineEnd: string | undefined;
  const clean = (line: string): string => {
    checkLength(line, ++count);
    // Lists that were joined with `cat` have a mark in the middle.
    return line.replace(BYTE_ORDER_MARK, '').replace(/\r$/, '');
  };
  for await (const text of decode(chunks)) {
    rest += text;
    // A file name may hold a CR, so it ends lines only in a list that shows no LF.
    lineEnd ??= rest.includes('\n') ? '\n' : /\r./s.test(rest) ? '\r' : undefined;
    const lines = rest.split(lineEnd ?? '\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield clean(line);
    checkLength(rest, count + 1);
  }
  if (rest !== '') yield clean(rest);
}

function checkLength(line: string, number: number): void {
  if (line.length <= MAX_LINE) return;
  const message = `line ${number} is longer than ${MAX_LINE} bytes, so this is no checksum list`;
  throw withCode('ERR_HAGANE_LIMIT', new RangeError(message));
}
