// The one interface of every hash and MAC.
import { fromHex } from '../bytes/hex.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkOptions, checkString, invalidLength, invalidType } from '../errors.js';
import { moveOutput, type Algorithm, type Message } from '../native/hash.js';
import { BackgroundHash, feedBytes, type AsyncHashOptions } from './background.js';
import { digestMany, digestPacked } from './batch.js';
import { Digest, takeDigest } from './digest.js';
import { Hasher } from './hasher.js';
import { checkRoom, release, type HashOptions, type Start } from './options.js';

/** Options that leave the digest's size, and so its type, as it is. */
export type SameLength<Options> = Options & { length?: undefined };

/* eslint-disable @typescript-eslint/unified-signatures -- `list.map(sha256)` needs a last overload without options */
/** A hash or MAC whose digests have `Bits` bits, unless an option asks for another length. */
export interface HashFunction<Bits extends number = number> {
  (bytes: BytesLike, options: SameLength<HashOptions>): Digest<Bits>;
  (bytes: BytesLike, options: HashOptions | undefined): Digest;
  (bytes: BytesLike): Digest<Bits>;
  readonly name: string;
  /** In bytes, by default. */
  readonly outputLength: number;
  /** In bytes. */
  readonly blockLength: number;
  /** Hashes text as UTF-8. */
  readonly text: {
    (text: string, options: SameLength<HashOptions>): Digest<Bits>;
    (text: string, options: HashOptions | undefined): Digest;
    (text: string): Digest<Bits>;
  };
  /** Writes to the start of `out`, which may overlap the input. Returns the bytes written. */
  readonly into: (out: BytesLike, bytes: BytesLike, options?: HashOptions) => number;
  /** Hashes each message, spread across SIMD lanes. */
  readonly many: {
    (messages: Iterable<BytesLike>, options?: SameLength<HashOptions>): Digest<Bits>[];
    (messages: Iterable<BytesLike>, options?: HashOptions): Digest[];
  };
  /** Hashes equal-sized items that lie back to back, and returns their digests back to back. */
  readonly packed: (
    input: BytesLike,
    itemLength: number,
    out?: BytesLike,
    options?: HashOptions,
  ) => Uint8Array;
  /** Hashes on the thread pool. Leave the bytes as they are until the promise settles. */
  readonly async: {
    (bytes: BytesLike, options?: SameLength<AsyncHashOptions>): Promise<Digest<Bits>>;
    (bytes: BytesLike, options?: AsyncHashOptions): Promise<Digest>;
  };
  /** A hasher, for a message that comes in parts. */
  readonly create: {
    (options?: SameLength<HashOptions>): Hasher<Bits>;
    (options?: HashOptions): Hasher;
  };
  /** Reads a digest of exactly this size, in either case, with or without `0x`. */
  readonly fromHex: {
    (hex: string, options: Pick<HashOptions, 'length'>): Digest;
    (hex: string): Digest<Bits>;
  };
}

/* eslint-enable @typescript-eslint/unified-signatures */

/** What a hash and an HMAC differ in. */
export interface Engine {
  readonly name: string;
  readonly algorithm: Algorithm;
  /** Without options: leaves the digest in the scratch area. */
  digest(message: Message): void;
  begin(options?: HashOptions): Start;
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- lends `this` to Linked
class Target {
  constructor(target: object) {
    return target;
  }
}

/** Puts a private field on a function. A WeakMap would double the cost of making an HMAC. */
class Linked extends Target {
  readonly #engine: Engine;

  constructor(hash: object, engine: Engine) {
    super(hash);
    this.#engine = engine;
  }

  static engineOf(hash: unknown): Engine | undefined {
    return typeof hash === 'function' && #engine in hash ? hash.#engine : undefined;
  }
}

export function engineOf(hash: unknown): Engine {
  const engine = Linked.engineOf(hash);
  if (engine) return engine;
  const hint = typeof hash === 'string' ? 'For a name, use getHash()' : '';
  throw invalidType('hash', "a function from 'hagane/digest', such as sha256", hash, hint);
}

function using<Result>(start: Start, use: (start: Start) => Result): Result {
  try {
    return use(start);
  } finally {
    release(start);
  }
}

const checkInput = (bytes: unknown): Uint8Array => asBytes(bytes, 'the input', '.text()');
const checkText = (text: unknown): string => checkString('the text', text);

/** `list.map(sha256)` passes an index and the list where the options would be. */
function isPlainCall(options: unknown, list: unknown): boolean {
  return options === undefined || (typeof options === 'number' && Array.isArray(list));
}

type Unfinished = ((bytes: unknown, options?: HashOptions) => Digest) & {
  -readonly [Member in keyof HashFunction]: HashFunction[Member];
};

export function createHashFunction(engine: Engine): HashFunction {
  const { name } = engine;
  const { outputLength, blockLength } = engine.algorithm;

  // Options come first everywhere: reading them may run the caller's getters.
  const digestWith = (
    input: unknown,
    check: (input: unknown) => Message,
    options?: HashOptions,
  ): Digest =>
    using(engine.begin(options), ({ state, length }) => state.digest(length, check(input)));

  // The key names the function. Redefining `name` would make an HMAC half as costly again.
  const hash = {
    [name]: (bytes: unknown, options?: HashOptions, list?: unknown): Digest => {
      if (!isPlainCall(options, list)) return digestWith(bytes, checkInput, options);
      engine.digest(checkInput(bytes));
      return takeDigest(outputLength);
    },
  }[name] as Unfinished;

  hash.text = (text: unknown, options?: HashOptions, list?: unknown): Digest => {
    if (!isPlainCall(options, list)) return digestWith(text, checkText, options);
    engine.digest(checkText(text));
    return takeDigest(outputLength);
  };

  const intoWith = (out: unknown, bytes: unknown, options: HashOptions): number =>
    using(engine.begin(options), ({ state, length }) => {
      state.digestInto(checkRoom(out, length), length, checkInput(bytes));
      return length;
    });

  hash.into = (out: unknown, bytes: unknown, options?: HashOptions): number => {
    if (options !== undefined) return intoWith(out, bytes, options);
    const room = checkRoom(out, outputLength);
    engine.digest(checkInput(bytes));
    moveOutput(room, outputLength);
    return outputLength;
  };

  hash.many = (messages: unknown, options?: HashOptions): Digest[] =>
    using(engine.begin(options), (start) => digestMany(start, messages));

  hash.packed = (
    input: unknown,
    itemLength: number,
    out?: unknown,
    options?: HashOptions,
  ): Uint8Array =>
    using(engine.begin(options), (start) => digestPacked(start, input, itemLength, out));

  hash.async = async (bytes: unknown, options?: AsyncHashOptions): Promise<Digest> =>
    BackgroundHash.run(engine, checkOptions(options), (running) => feedBytes(running, bytes));

  hash.create = (options?: HashOptions): Hasher => new Hasher(engine.begin(options));

  hash.fromHex = (hex: string, options?: HashOptions, list?: unknown): Digest => {
    const length = isPlainCall(options, list)
      ? outputLength
      : using(engine.begin(options), (start) => start.length);
    const bytes = fromHex(hex);
    if (bytes.length === length) return new Digest(bytes);
    throw invalidLength(`a ${name} digest`, `${2 * length} hex digits`, 2 * bytes.length);
  };

  hash.outputLength = outputLength;
  hash.blockLength = blockLength;
  new Linked(hash, engine);
  return hash;
}
