import { allocate } from './memory.js';
import { asBytes, type BytesLike } from './input.js';

/** The parts one after another, in new memory. */
export function concatBytes(...parts: BytesLike[]): Uint8Array<ArrayBuffer> {
  return joinBytes(parts.map((part) => asBytes(part, 'each part')));
}

/** `concatBytes` for checked parts, of which there may be more than a call can take. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = allocate(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
