// Where an array lies, from the built-in getters. No subclass can override them, and calling one is
// quicker than looking `byteOffset` up on a Buffer.

const typedArray = Object.getPrototypeOf(Uint8Array.prototype) as object;

function getter<Name extends keyof Uint8Array>(name: Name): (this: Uint8Array) => Uint8Array[Name] {
  const descriptor = Object.getOwnPropertyDescriptor(typedArray, name);
  return (descriptor as { get: () => Uint8Array[Name] }).get;
}

const buffer = getter('buffer');
const length = getter('length');
const byteOffset = getter('byteOffset');

/** `bytes.buffer`. */
export const bufferOf = (bytes: Uint8Array): ArrayBufferLike => buffer.call(bytes);
/** `bytes.length`. */
export const lengthOf = (bytes: Uint8Array): number => length.call(bytes);
/** `bytes.byteOffset`. */
export const offsetOf = (bytes: Uint8Array): number => byteOffset.call(bytes);
