// Turns whatever bytes a caller brings into a Uint8Array over the same memory.
import { invalidType, withCode } from '../errors.js';

/** Bytes in: any view, at its own offset and length, or a whole buffer. */
export type BytesLike = ArrayBufferView | ArrayBufferLike;

function hasByteLength(prototype: object, value: unknown): boolean {
  try {
    // The built-in getter accepts the real thing from any realm, and nothing else.
    Reflect.get(prototype, 'byteLength', value);
    return true;
  } catch {
    return false;
  }
}

function isBuffer(value: unknown): value is ArrayBufferLike {
  return (
    hasByteLength(ArrayBuffer.prototype, value) || hasByteLength(SharedArrayBuffer.prototype, value)
  );
}

/** Not by `length`: once Node 20 has optimised for resizable buffers, a lost array keeps its old one. */
function hasElements(array: ArrayBufferView): boolean {
  return (array as Partial<Uint8Array>)[0] !== undefined;
}

function viewOf(source: BytesLike): Uint8Array {
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source, 0, source.byteLength);
  // A typed array that has lost its memory has no elements, and its methods throw.
  if ('length' in source && !hasElements(source)) Uint8Array.prototype.set.call(source, []);
  if (source instanceof Uint8Array) return source;
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
}

function convert(value: unknown, name: string, textForm: string): Uint8Array {
  if (!ArrayBuffer.isView(value) && !isBuffer(value)) {
    const hint = typeof value === 'string' ? `For text, use ${textForm}` : '';
    throw invalidType(name, 'bytes (a typed array, DataView or ArrayBuffer)', value, hint);
  }
  try {
    return viewOf(value);
  } catch (cause) {
    if (cause instanceof RangeError) {
      const message = `${name} must fit in one Uint8Array; got ${value.byteLength} bytes`;
      throw withCode('ERR_HAGANE_INVALID_LENGTH', new RangeError(message, { cause }));
    }
    const message = `${name} must be live memory; got a buffer that was detached or shrunk`;
    throw withCode('ERR_HAGANE_DETACHED', new TypeError(message, { cause }));
  }
}

/** Whether `asBytes` would return the value at once. */
export function isPlainBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && value instanceof Uint8Array && hasElements(value);
}

/** Never copies. `name` is the argument's, and `textForm` what to call with a string instead. */
export function asBytes(
  value: unknown,
  name: string,
  textForm = "utf8() from 'hagane/bytes'",
): Uint8Array {
  return isPlainBytes(value) ? value : convert(value, name, textForm);
}
