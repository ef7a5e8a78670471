import { equalBytes } from '../bytes/equal.js';
import { toHex, type HexOptions } from '../bytes/hex.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkString, invalidOption } from '../errors.js';
import { outputViews, SHORT_OUTPUT, takeOutputAsText, wipeOutput } from '../native/hash.js';

declare const bits: unique symbol;

function encode(bytes: Uint8Array, encoding: BufferEncoding): string {
  const { length } = bytes;
  if (length === 0 || length > SHORT_OUTPUT) {
    const { buffer, byteOffset } = asBytes(bytes, 'the digest');
    return Buffer.from(buffer, byteOffset, length).toString(encoding);
  }
  // Asking for the buffer would make V8 move the bytes off its heap.
  outputViews[length].set(bytes);
  return takeOutputAsText(length, encoding);
}

/** A hash's output: bytes that print, and turn to JSON, as lower-case hex. */
export class Digest<Bits extends number = number> extends Uint8Array {
  /** Only a type: it keeps digests of different sizes apart. */
  declare readonly [bits]: Bits;

  /** Takes what `Uint8Array` takes. Written out, because the implicit one is five times slower. */
  constructor(source: number | ArrayLike<number> | ArrayBuffer, offset?: number, length?: number) {
    super(source as ArrayBuffer, offset, length);
  }

  /** In lower case and without `0x`, unless asked. */
  toHex(options?: HexOptions): string {
    return options === undefined ? encode(this, 'hex') : toHex(this, options);
  }

  /** Compares in constant time. */
  equals(other: BytesLike): boolean {
    return equalBytes(this, other);
  }

  /** Lower-case hex, unless one of Buffer's encodings is named, such as `'base64'`. */
  override toString(encoding?: BufferEncoding): string {
    if (encoding === undefined) return this.toHex();
    if (Buffer.isEncoding(checkString('encoding', encoding))) return encode(this, encoding);
    throw invalidOption(
      `encoding must be one of Buffer's, such as "hex" or "base64"; got ${JSON.stringify(encoding.slice(0, 40))}`,
    );
  }

  /** Lower-case hex. */
  toJSON(): string {
    return this.toHex();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toHex();
  }
}

// A part of a digest is not a digest. As a static getter in the class, this would make V8 give up
// on optimising every caller, again and again.
Object.defineProperty(Digest, Symbol.species, { value: Uint8Array });

/** The short output that the last native call left. */
export function takeDigest(length: number): Digest {
  const digest = new Digest(outputViews[length]);
  wipeOutput();
  return digest;
}
