// Memory for native state. The garbage collector frees it without a finalizer, which would only
// run once the event loop turns.

/** An ArrayBuffer of its own would cost more than hashing a short message, so states share one. */
const SLAB_SIZE = 8192;
const ALIGNMENT = 16;

let slab = new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes that C reads with `hg_arg_state`. Users must never reach `buffer`. */
export interface NativeState {
  readonly buffer: ArrayBuffer;
  readonly offset: number;
}

export function allocateState(size: number): NativeState {
  if (used + size > slab.byteLength) {
    slab = new ArrayBuffer(Math.max(size, SLAB_SIZE));
    used = 0;
  }
  const offset = used;
  used += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
  return { buffer: slab, offset };
}
