// Input and output as node:crypto takes and gives them.
import { createHash, type Encoding } from 'node:crypto';
import { asBytes } from '../bytes/input.js';
import { NO_BYTES, type HashState } from '../digest/state.js';
import { invalidType } from '../errors.js';
import { moveOutput, SHORT_OUTPUT, takeOutputAsText } from '../native/hash.js';

/** Wipes a copy that may hold a secret: a short one lies in the pool that all Buffers share. */
export function useAndWipe<Result>(copy: Buffer, use: (bytes: Buffer) => Result): Result {
  try {
    return use(copy);
  } finally {
    copy.fill(0);
  }
}

function toName(encoding: unknown): string {
  try {
    return String(encoding);
  } catch {
    throw invalidType('encoding', 'a string', encoding);
  }
}

function absorbOther(state: HashState, data: unknown, encoding: unknown): void {
  if (typeof data !== 'string' || (data.length % 2 === 1 && /^hex$/i.test(toName(encoding)))) {
    // Node throws, in its own words.
    createHash('sha256').update(data as string, encoding as Encoding);
  }
  if (!isEncoding(encoding)) {
    state.update(data as string);
    return;
  }
  useAndWipe(Buffer.from(data as string, encoding), (bytes) => {
    state.update(bytes);
  });
}

/** As in Node, text is UTF-8 under a name that is no encoding. */
export function absorb(state: HashState, data: unknown, encoding: unknown): void {
  if (ArrayBuffer.isView(data)) state.update(asBytes(data, 'data'));
  else if (typeof data === 'string' && isUtf8(encoding)) state.update(data);
  else absorbOther(state, data, encoding);
}

/** The usual spellings, which need no copy of the text. */
export function isUtf8(name: unknown): boolean {
  return name === undefined || name === 'utf8' || name === 'utf-8';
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

/** As in Node, any value is read as a string, and one that is no encoding asks for a Buffer. */
export function digestEncoding(value: unknown): BufferEncoding | undefined {
  if (!value) return undefined;
  const name = typeof value === 'string' ? value : toName(value);
  return isEncoding(name) ? name : undefined;
}

export function finish(
  state: HashState,
  length: number,
  encoding?: BufferEncoding,
): Buffer | string {
  if (length <= SHORT_OUTPUT) {
    state.finishInto(length, NO_BYTES);
    return takeOutput(length, encoding);
  }
  const bytes = Buffer.alloc(length);
  state.finishInto(bytes, NO_BYTES);
  return encoding ? bytes.toString(encoding) : bytes;
}
