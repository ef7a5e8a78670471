// The wire format: each Noise message follows its length, in two bytes, big-endian.
import { allocate } from '../../bytes/memory.js';
import type { CipherState } from '../cipher-state.js';
import { maxMessageLength, tagLength } from '../constants.js';
import { takeMemory } from './send-memory.js';

const headerLength = 2;
const maxPlaintext = maxMessageLength - tagLength;
/** A long write goes out in parts, so that it takes neither much memory nor the event loop. */
const maxBatch = 4 * maxPlaintext;

function writeHeader(out: Uint8Array, at: number, length: number): void {
  out[at] = length >> 8;
  out[at + 1] = length;
}

/** A finished message behind its length. */
export function frame(message: Uint8Array): Uint8Array {
  const framed = new Uint8Array(headerLength + message.length);
  writeHeader(framed, 0, message.length);
  framed.set(message, headerLength);
  return framed;
}

/** Encrypts a run of chunks into as few frames as can hold them, none of them empty. */
export class FrameSealer {
  readonly #cipher: CipherState;
  readonly #chunks: readonly Uint8Array[];
  #remaining = 0;
  #index = 0;
  #offset = 0;

  constructor(cipher: CipherState, chunks: readonly Uint8Array[]) {
    this.#cipher = cipher;
    this.#chunks = chunks;
    for (const chunk of chunks) this.#remaining += chunk.length;
  }

  get done(): boolean {
    return this.#remaining === 0;
  }

  /** The next frames, back to back. */
  nextBatch(): Uint8Array {
    const total = Math.min(this.#remaining, maxBatch);
    const frames = Math.ceil(total / maxPlaintext);
    const batch = takeMemory(total + frames * (headerLength + tagLength));
    for (let at = 0; at < batch.length;) {
      const length = Math.min(this.#remaining, maxPlaintext);
      writeHeader(batch, at, length + tagLength);
      at += headerLength;
      const message = batch.subarray(at, (at += length + tagLength));
      this.#cipher.encryptInto(message, this.#take(length, message));
      this.#remaining -= length;
    }
    return batch;
  }

  /** The next plaintext: a view where one chunk has it all, and otherwise gathered into `room`. */
  #take(length: number, room: Uint8Array): Uint8Array {
    for (let filled = 0; filled < length;) {
      const part = this.#nextPart(length - filled);
      if (part.length === length) return part;
      room.set(part, filled);
      filled += part.length;
    }
    return room.subarray(0, length);
  }

  #nextPart(most: number): Uint8Array {
    const chunk = this.#chunks[this.#index];
    const start = this.#offset;
    if (chunk.length - start > most) return chunk.subarray(start, (this.#offset += most));
    this.#index++;
    this.#offset = 0;
    return start === 0 ? chunk : chunk.subarray(start);
  }
}

/** Cuts messages out of chunks that split them anywhere. It holds one message at most. */
export class FrameSplitter {
  /** Whether the last message has memory of its own, rather than lying in a chunk. */
  ownsMessage = false;
  readonly #chunks: Uint8Array[] = [];
  #offset = 0;
  #headerBytes = 0;
  #length = 0;
  #partial: Uint8Array | undefined;
  #filled = 0;

  push(chunk: Uint8Array): void {
    if (chunk.length > 0) this.#chunks.push(chunk);
  }

  /** The length of the next message, once its header is here. */
  get nextLength(): number | undefined {
    while (this.#headerBytes < headerLength) {
      if (this.#chunks.length === 0) return undefined;
      this.#length = (this.#length << 8) | this.#chunks[0][this.#offset];
      this.#headerBytes++;
      this.#skip(1);
    }
    return this.#length;
  }

  /** The next message, once all of it is here. */
  next(): Uint8Array | undefined {
    const length = this.nextLength;
    if (length === undefined) return undefined;
    while (this.#filled < length) {
      if (this.#chunks.length === 0) return undefined;
      const part = this.#chunks[0].subarray(this.#offset, this.#offset + length - this.#filled);
      this.#skip(part.length);
      if (part.length === length) return this.#finish(part, false);
      (this.#partial ??= allocate(length)).set(part, this.#filled);
      this.#filled += part.length;
    }
    return this.#finish(this.#partial ?? new Uint8Array(0), true);
  }

  #skip(count: number): void {
    this.#offset += count;
    if (this.#offset < this.#chunks[0].length) return;
    this.#chunks.shift();
    this.#offset = 0;
  }

  #finish(message: Uint8Array, owned: boolean): Uint8Array {
    this.ownsMessage = owned;
    this.#partial = undefined;
    this.#headerBytes = this.#length = this.#filled = 0;
    return message;
  }
}
