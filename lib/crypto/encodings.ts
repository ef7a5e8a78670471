// Input and output as node:crypto takes and gives them.
import { createHash, type Encoding } from 'node:crypto';
import { asBytes } from '../bytes/input.js';
import { NO_BYTES, type HashState } from '../digest/state.js';
import { moveOutput, SHORT_OUTPUT, takeOutputAsText, type Message } from '../native/hash.js';

export function toMessage(data: unknown, encoding?: unknown): Message {
  if (ArrayBuffer.isView(data)) return asBytes(data, 'data');
  if (typeof data === 'string' && (encoding === undefined || encoding === 'utf8')) return data;
  if (typeof data !== 'string' || (data.length % 2 === 1 && /^hex$/i.test(String(encoding)))) {
    // Node throws, in its own words.
    createHash('sha256').update(data as string, encoding as Encoding);
  }
  return isEncoding(encoding) ? Buffer.from(data as string, encoding) : (data as string);
}

export function isEncoding(name: unknown): name is BufferEncoding {
  return name === 'hex' || (typeof name === 'string' && Buffer.isEncoding(name));
}

/** The short output of the last native call. */
export function takeOutput(length: number, encoding?: BufferEncoding): Buffer | string {
  if (encoding) return takeOutputAsText(length, encoding);
  const bytes = Buffer.alloc(length);
  moveOutput(bytes, length);
  return bytes;
}

/** As in Node, a name that is no encoding gives a Buffer. */
export function finish(state: HashState, length: number, name?: unknown): Buffer | string {
  const encoding = isEncoding(name) ? name : undefined;
  if (length <= SHORT_OUTPUT) {
    state.finishInto(length, NO_BYTES);
    return takeOutput(length, encoding);
  }
  const bytes = Buffer.alloc(length);
  state.finishInto(bytes, NO_BYTES);
  return encoding ? bytes.toString(encoding) : bytes;
}
