// New memory for results. None of it comes from Buffer's pool.
import { constants } from 'node:buffer';
import { invalidLength } from '../errors.js';

/** The most bytes that one Uint8Array can hold. */
export const maxLength = constants.MAX_LENGTH;

/** V8 keeps arrays up to this size on its heap, where they cost little until `.buffer` is read. */
export const onHeapLength = 64;

/** Below this size, clearing memory costs less than asking Node not to. */
const clearedLength = 4096;

/** Memory that may hold anything: the caller must write all of it before it shows. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  if (length < clearedLength) return new Uint8Array(length);
  if (length > maxLength) throw invalidLength('the result', `at most ${maxLength} bytes`, length);
  return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
}

/** A plain Uint8Array with the same bytes as the range. `slice` on a Buffer would share them. */
export function copyOf(source: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> {
  const copy = allocate(end - start);
  // A loop beats making a view for `set`.
  if (copy.length <= onHeapLength)
    for (let i = 0; i < copy.length; i++) copy[i] = source[start + i];
  else copy.set(new Uint8Array(source.buffer, source.byteOffset + start, copy.length));
  return copy;
}

/** A DataView over the same memory. */
export function asDataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
