import { invalidLength, invalidType, outOfRange, withCode } from '../../errors.js';

/** The order of the bytes in the stream: big-endian or little-endian. */
export type ByteOrder = 'be' | 'le';

/** Any typed array. */
export type NumberArray = NodeJS.TypedArray;

/** The size of the words in raw memory. */
export type WordBits = 16 | 32 | 64;

const hostIsLittle = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The error for an argument that is none of a few fixed values. */
export function invalidChoice(name: string, choices: string, value: unknown): TypeError {
  if (typeof value !== 'string') return invalidType(name, choices, value);
  const message = `${name} must be ${choices}; got ${JSON.stringify(value.slice(0, 16))}`;
  return withCode('ERR_HAGANE_INVALID_TYPE', new TypeError(message));
}

/** Whether the order is little-endian. */
export function isLittle(order: unknown): boolean {
  if (order === 'le') return true;
  if (order === 'be') return false;
  throw invalidChoice('order', "'be' or 'le'", order);
}

/** The bytes in each item of a typed array. */
export function itemSize(array: unknown): number {
  if (ArrayBuffer.isView(array) && 'BYTES_PER_ELEMENT' in array) {
    return (array as NumberArray).BYTES_PER_ELEMENT;
  }
  throw invalidType('array', 'a typed array', array);
}

/** The bytes in each word of raw memory, which must hold whole words. */
export function wordSize(bytes: Uint8Array, bits: unknown): number {
  if (typeof bits !== 'number') throw invalidType('bits', 'a number', bits);
  if (bits !== 16 && bits !== 32 && bits !== 64) throw outOfRange('bits', '16, 32 or 64', bits);
  const size = bits / 8;
  if (bytes.length % size === 0) return size;
  throw invalidLength('bytes', `a multiple of ${size} bytes`, bytes.length);
}

/** The size of the words to reverse between the host and the stream; 1 where they agree. */
export function swapSize(size: number, little: boolean): number {
  return little === hostIsLittle ? 1 : size;
}

/** They work on any Uint8Array, which saves making a Buffer. */
const bufferMethods = Buffer.prototype as Buffer;

/** Reverses each word in place. */
export function swapWords(bytes: Uint8Array, size: number): void {
  if (size === 2) bufferMethods.swap16.call(bytes);
  else if (size === 4) bufferMethods.swap32.call(bytes);
  else if (size === 8) bufferMethods.swap64.call(bytes);
}
