import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkInteger, checkString, usedAfterClear, withCode } from '../errors.js';
import type { Digest } from './digest.js';
import { checkRoom, MAX_OUTPUT, release, type Start } from './options.js';
import { NO_BYTES, type HashState } from './state.js';

type Phase = 'absorbing' | 'finished' | 'squeezing' | 'cleared';

/** Hashes a message that comes in parts. A hash function's `create()` makes one. */
export class Hasher<Bits extends number = number> {
  readonly #start: Start;
  readonly #state: HashState;
  #phase: Phase = 'absorbing';

  /** @internal */
  constructor(start: Start, state = start.state) {
    this.#start = start;
    this.#state = state.clone();
  }

  /** The bytes that `finish` gives. */
  get outputLength(): number {
    return this.#start.length;
  }

  /** Adds bytes to the message. */
  update(bytes: BytesLike): this {
    const message = asBytes(bytes, 'the input', '.updateText(), or .text() for a whole message');
    this.#enter('absorbing', 'update').update(message);
    return this;
  }

  /** Adds text as UTF-8. Each string is encoded by itself, so do not split a surrogate pair. */
  updateText(text: string): this {
    this.#enter('absorbing', 'updateText').update(checkString('the text', text));
    return this;
  }

  /** Ends the input. A second call gives the same digest. */
  finish(): Digest<Bits> {
    return this.#enter('finished', 'finish').digest(this.outputLength, NO_BYTES) as Digest<Bits>;
  }

  /** As `finish`, into the start of `out`. Returns the bytes written. */
  finishInto(out: BytesLike): number {
    const room = checkRoom(out, this.outputLength);
    this.#enter('finished', 'finishInto').digestInto(room, this.outputLength, NO_BYTES);
    return this.outputLength;
  }

  /** Ends the input and gives the next bytes of output. For SHAKE and BLAKE3. */
  squeeze(length: number): Uint8Array<ArrayBuffer> {
    const out = new Uint8Array(checkInteger('length', length, 0, MAX_OUTPUT));
    this.squeezeInto(out);
    return out;
  }

  /** As `squeeze`, filling all of `out`. Returns the bytes written. */
  squeezeInto(out: BytesLike): number {
    const room = checkRoom(out, 0);
    if (!this.#state.isExtendable) {
      const name = this.#state.isHmac ? 'HMAC' : this.#state.algorithm.name;
      const message = `only shake128, shake256 and blake3 can be squeezed; got ${name}`;
      throw withCode('ERR_HAGANE_NOT_EXTENDABLE', new TypeError(message));
    }
    this.#enter('squeezing', 'squeeze').squeezeInto(room);
    return room.length;
  }

  /** An independent hasher at the same point. */
  clone(): Hasher<Bits> {
    const start = this.#liveStart();
    const copy = new Hasher<Bits>(
      start.keyed ? { ...start, state: start.state.clone() } : start,
      this.#state,
    );
    copy.#phase = this.#phase;
    return copy;
  }

  /** Starts a new message, with the same key and length. */
  reset(): this {
    this.#state.become(this.#liveStart().state);
    this.#phase = 'absorbing';
    return this;
  }

  /** Wipes the key and all trace of the input. Any later use throws. */
  clear(): void {
    if (this.#phase === 'cleared') return;
    this.#phase = 'cleared';
    this.#state.wipe();
    release(this.#start);
  }

  #liveStart(): Start {
    if (this.#phase === 'cleared') throw usedAfterClear('hasher');
    return this.#start;
  }

  /** Finishing and squeezing exclude each other, since both would give the same bytes. */
  #enter(phase: Phase, method: string): HashState {
    if (this.#phase !== phase && this.#phase !== 'absorbing') {
      this.#liveStart();
      const ended = this.#phase === 'finished' ? 'finish' : 'squeeze';
      const message = `${method}() cannot follow ${ended}(); call reset() to start a new message`;
      throw withCode('ERR_HAGANE_FINISHED', new Error(message));
    }
    this.#phase = phase;
    return this.#state;
  }
}
