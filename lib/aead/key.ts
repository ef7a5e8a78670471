// A key in native state.
import { asBytes } from '../bytes/input.js';
import { nativeAead, request, type AeadFacts } from '../native/aead.js';
import { allocateState, type NativeState } from '../native/state.js';
import { checkLength } from './arguments.js';

/** A prepared key. Users must never reach one. */
export interface Key extends NativeState {
  readonly facts: AeadFacts;
  cleared: boolean;
}

// Consecutive keys share a slab, and a view costs as much as the copy that it serves.
let slab = new ArrayBuffer(0);
let slabBytes = new Uint8Array(slab);

function bytesOf(buffer: ArrayBuffer): Uint8Array {
  if (buffer !== slab) slabBytes = new Uint8Array((slab = buffer));
  return slabBytes;
}

/** Copies the caller's key and expands it. */
export function prepareKey(facts: AeadFacts, secret: unknown): Key {
  const bytes = asBytes(secret, 'key', "fromHex() or base64.decode() from 'hagane/bytes'");
  checkLength('key', bytes, facts.keyLength);
  const { buffer, offset } = allocateState(facts.stateSize);
  bytesOf(buffer).set(bytes, offset);
  if (facts.stateSize !== facts.keyLength) {
    request.fields[0] = facts.id;
    nativeAead.prepare(buffer, offset);
  }
  return { facts, buffer, offset, cleared: false };
}

/** Wipes the key and marks it so. */
export function clearKey(key: Key): void {
  key.cleared = true;
  bytesOf(key.buffer).fill(0, key.offset, key.offset + key.facts.stateSize);
}
