// Memory for outgoing frames. New memory is cold in the cache and busies the garbage collector, so
// all connections use one buffer again and again while the system takes their writes at once.
import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { allocate } from '../../bytes/memory.js';

let spare: ArrayBufferLike | undefined;

/** Below this, new memory costs less than a view. */
const reusedFrom = 128;

/** Memory that may hold old ciphertext. A write that has to wait pins at most twice its length. */
export function takeMemory(length: number): Uint8Array {
  if (!spare || spare.byteLength < length || spare.byteLength > 2 * length) return allocate(length);
  const memory = Buffer.from(spare, 0, length);
  spare = undefined;
  return memory;
}

/** Call it after writing the memory. Only a socket is sure not to keep a chunk that it has sent. */
export function reclaimMemory(memory: Uint8Array, transport: Duplex): void {
  if (memory.length < reusedFrom || transport.writableLength > 0) return;
  if (transport.write === Socket.prototype.write && transport._write === Socket.prototype._write) {
    spare = memory.buffer;
  }
}
