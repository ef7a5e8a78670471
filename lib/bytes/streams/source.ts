import { asBytes } from '../input.js';

/** Where a reader's bytes come from. Positions count from the first byte of the whole input. */
export abstract class Source {
  /** The earliest position that can still be read. */
  abstract readonly start: number;
  /** The position after the last byte that can be read. */
  abstract readonly end: number;

  /** The bytes from `position` on: at least `size` of them, or all that are left. */
  abstract window(position: number, size: number): Uint8Array;

  /** Copies as many bytes from `position` on as there are and fit, and returns their number. */
  copy(target: Uint8Array, position: number): number {
    const window = this.window(position, target.length);
    const bytes = window.length > target.length ? window.subarray(0, target.length) : window;
    target.set(bytes);
    return bytes.length;
  }

  /** Releases what the source holds. */
  abstract close(): void;
}

/** The caller's memory. */
export class MemorySource extends Source {
  readonly start = 0;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    this.#bytes = bytes;
  }

  get end(): number {
    return this.#liveBytes().length;
  }

  window(position: number): Uint8Array {
    const bytes = this.#liveBytes();
    // The length is spelled out, or the view would follow a resizable buffer as it grows.
    return bytes.subarray(position, bytes.length);
  }

  close(): void {
    // The memory is the caller's.
  }

  /** The caller may have transferred the memory since the reader began. */
  #liveBytes(): Uint8Array {
    return asBytes(this.#bytes, 'bytes');
  }
}
