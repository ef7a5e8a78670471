import { withCode } from '../errors.js';

/** From here, zeroing memory that is about to be overwritten costs more than a second view. */
const UNZEROED_FROM = 4096;

/** Memory of its own for a result. It may hold old data, so write all of it before it is seen. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  try {
    if (length < UNZEROED_FROM) return new Uint8Array(length);
    return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
  } catch (cause) {
    const message = `no memory for a result of ${length} bytes`;
    throw withCode('ERR_HAGANE_OUT_OF_MEMORY', new Error(message, { cause }));
  }
}
