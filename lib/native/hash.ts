// The addon's hash functions, and how bytes cross to them.
import { addon, scratch } from './addon.js';

export interface Algorithm {
  readonly id: number;
  readonly name: string;
  readonly outputLength: number;
  readonly blockLength: number;
  readonly minOutput: number;
  readonly maxOutput: number;
  readonly minKey: number;
  readonly maxKey: number;
  readonly hasherSize: number;
  readonly hmacSize: number;
}

/** What `stage` returns. */
type Input = number | string | Uint8Array;
/** A count of bytes to leave in the scratch area, or memory to fill. */
type Output = number | Uint8Array;
type State = [buffer: ArrayBuffer, offset: number];

interface NativeHash {
  algorithms: Algorithm[];
  /** Unkeyed, and of the default length, into the scratch area. */
  digest(id: number, input: Input): void;
  /** The same for a staged input. The output's first two words give the id and the length. */
  digestStaged(): void;
  init(...args: [...State, id: number, kind: number, outputLength: number, key: Input]): void;
  update(...args: [...State, input: Input]): void;
  /** The digest of the state's input followed by this one. The state stays as it is. */
  finish(...args: [...State, input: Input, output: Output]): void;
  squeeze(...args: [...State, output: Output]): void;
  copy(...args: [...to: State, ...from: State]): void;
  wipe(...args: State): void;
  /** hash_batch.c has the layout of the scratch area. */
  many(...args: [...State, count: number, outputLength: number, long: Uint8Array[]]): void;
  packed(
    ...args: [
      ...State,
      input: Uint8Array,
      itemLength: number,
      out: Uint8Array,
      outputLength: number,
    ]
  ): void;
  /** A piece is shared memory. False means that the job did not run, or lost its state. */
  updateInBackground(...args: [...State, piece: Uint8Array]): Promise<boolean>;
  /** Leaves its result in the piece, for `appendSubtree`. */
  subtreeInBackground(...args: [...State, piece: Uint8Array, position: number]): Promise<boolean>;
  appendSubtree(...args: [...State, piece: Uint8Array, position: number]): void;
  fillPiece(piece: Uint8Array, input: Uint8Array): void;
}

export const nativeHash = addon.hash as NativeHash;

/** The longest output that comes back through the scratch area. V8 keeps such arrays on its heap. */
export const SHORT_OUTPUT = 64;
/** Up to here a copy costs less than asking Node-API for the address. */
export const SHORT_INPUT = 256;
/** UTF-8 has at most three bytes for each UTF-16 unit. */
const SHORT_TEXT = Math.floor(scratch.length / 4);

/** Bytes, or text to hash as UTF-8. */
export type Message = Uint8Array | string;

/** Readies a message for the very next native call. */
export function stage(message: Message): Input {
  if (typeof message === 'string')
    return message.length <= SHORT_TEXT ? message : Buffer.from(message);
  const { length } = message;
  if (length > SHORT_INPUT) return message;
  scratch.set(message, SHORT_OUTPUT);
  return length;
}

const stagedRequest = new Uint32Array(scratch.buffer, 0, 2);

/** Leaves the unkeyed digest, of the default length, in the scratch area. */
export function digestToScratch(id: number, message: Message): void {
  const input = stage(message);
  if (typeof input === 'number') {
    stagedRequest[0] = id;
    stagedRequest[1] = input;
    nativeHash.digestStaged();
  } else {
    nativeHash.digest(id, input);
  }
}

/** By length: where a short output arrives. Copy it, then call `wipeOutput`. */
export const outputViews = Array.from({ length: SHORT_OUTPUT + 1 }, (_, n) =>
  scratch.subarray(0, n),
);

const outputWords = new Float64Array(scratch.buffer, 0, SHORT_OUTPUT / 8);

export function wipeOutput(): void {
  for (let i = 0; i < SHORT_OUTPUT / 8; i++) outputWords[i] = 0;
}

export function moveOutput(out: Uint8Array, length: number): void {
  out.set(outputViews[length]);
  wipeOutput();
}

const outputBuffer = Buffer.from(scratch.buffer, 0, SHORT_OUTPUT);

export function takeOutputAsText(length: number, encoding: BufferEncoding): string {
  const text = outputBuffer.toString(encoding, 0, length);
  wipeOutput();
  return text;
}
