import {
  moveOutput,
  nativeHash,
  SHORT_OUTPUT,
  stage,
  type Algorithm,
  type Message,
} from '../native/hash.js';
import { allocateState, type NativeState } from '../native/state.js';
import { Digest, takeDigest } from './digest.js';

export const NO_BYTES = new Uint8Array(0);

/** As in native/addon/hash.c. */
const KINDS = { hash: 0, hmac: 1, deriveKey: 2 };
type Kind = keyof typeof KINDS;

/** A native hasher. Its arguments have been checked, and users never hold one. */
export class HashState implements NativeState {
  readonly buffer: ArrayBuffer;
  readonly offset: number;

  private constructor(
    readonly algorithm: Algorithm,
    readonly isHmac: boolean,
  ) {
    const memory = allocateState(isHmac ? algorithm.hmacSize : algorithm.hasherSize);
    this.buffer = memory.buffer;
    this.offset = memory.offset;
  }

  static start(
    algorithm: Algorithm,
    kind: Kind,
    key: Message,
    length = algorithm.outputLength,
  ): HashState {
    const state = new HashState(algorithm, kind === 'hmac');
    nativeHash.init(state.buffer, state.offset, algorithm.id, KINDS[kind], length, stage(key));
    return state;
  }

  get isExtendable(): boolean {
    return !this.isHmac && this.algorithm.maxOutput > SHORT_OUTPUT;
  }

  clone(): HashState {
    const copy = new HashState(this.algorithm, this.isHmac);
    copy.become(this);
    return copy;
  }

  become(other: HashState): void {
    nativeHash.copy(this.buffer, this.offset, other.buffer, other.offset);
  }

  update(message: Message): void {
    nativeHash.update(this.buffer, this.offset, stage(message));
  }

  /** The digest of the input so far followed by `last`. The state stays as it is. */
  finishInto(output: Uint8Array | number, last: Message): void {
    nativeHash.finish(this.buffer, this.offset, stage(last), output);
  }

  digest(length: number, last: Message): Digest {
    if (length <= SHORT_OUTPUT) {
      this.finishInto(length, last);
      return takeDigest(length);
    }
    const digest = new Digest(length);
    this.finishInto(digest, last);
    return digest;
  }

  /** `out` has at least `length` bytes. */
  digestInto(out: Uint8Array, length: number, last: Message): void {
    this.finishInto(length <= SHORT_OUTPUT ? length : out.subarray(0, length), last);
    if (length <= SHORT_OUTPUT) moveOutput(out, length);
  }

  squeezeInto(out: Uint8Array): void {
    const { length } = out;
    nativeHash.squeeze(this.buffer, this.offset, length <= SHORT_OUTPUT ? length : out);
    if (length <= SHORT_OUTPUT) moveOutput(out, length);
  }

  wipe(): void {
    nativeHash.wipe(this.buffer, this.offset);
  }
}
