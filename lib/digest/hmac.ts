// HMAC (RFC 2104) and HKDF (RFC 5869).
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkInteger, invalidType, readOptions, usedAfterClear } from '../errors.js';
import { nativeHash, type Algorithm, type Message } from '../native/hash.js';
import { createHashFunction, engineOf, type Engine, type HashFunction } from './function.js';
import type { HashOptions, Start } from './options.js';
import { HashState, NO_BYTES } from './state.js';

/** An HMAC with its key prepared. */
export interface Mac<Bits extends number = number> extends HashFunction<Bits> {
  /** Wipes the key; any later use throws. Hashers and async calls have their own copies. */
  clear(): void;
}

/** For `hkdf`. The salt and the info are empty by default. */
export interface HkdfOptions {
  salt?: BytesLike;
  info?: BytesLike;
  /** Bytes to derive: the hash's output length by default, and at most 255 times that. */
  length?: number;
}

const NAMES = nativeHash.algorithms.map(({ name }) => `hmac(${name})`);

class HmacEngine implements Engine {
  readonly name: string;
  #prepared: HashState | undefined;

  constructor(
    readonly algorithm: Algorithm,
    key: Uint8Array,
  ) {
    this.name = NAMES[algorithm.id];
    this.#prepared = HashState.start(algorithm, 'hmac', key);
  }

  digest(message: Message): void {
    this.#state().finishInto(this.algorithm.outputLength, message);
  }

  begin(options?: HashOptions): Start {
    readOptions(this.name, options, []);
    return { state: this.#state().clone(), length: this.algorithm.outputLength, keyed: true };
  }

  clear(): void {
    this.#prepared?.wipe();
    this.#prepared = undefined;
  }

  #state(): HashState {
    if (!this.#prepared) throw usedAfterClear('HMAC key');
    return this.#prepared;
  }
}

function algorithmOf(hash: unknown): Algorithm {
  const engine = engineOf(hash);
  if (engine instanceof HmacEngine) throw invalidType('hash', 'a plain hash, not an HMAC', hash);
  return engine.algorithm;
}

/** HMAC with a key of any length, which is copied. The result has the interface of a hash. */
export function hmac<Bits extends number>(hash: HashFunction<Bits>, key: BytesLike): Mac<Bits> {
  const engine = new HmacEngine(algorithmOf(hash), asBytes(key, 'key'));
  const mac = createHashFunction(engine) as Mac<Bits>;
  mac.clear = () => {
    engine.clear();
  };
  return mac;
}

/** Derives keys from a secret that already has high entropy. Not for passwords. */
export function hkdf(
  hash: HashFunction,
  secret: BytesLike,
  options?: HkdfOptions,
): Uint8Array<ArrayBuffer> {
  const algorithm = algorithmOf(hash);
  const size = algorithm.outputLength;
  const {
    salt = NO_BYTES,
    info = NO_BYTES,
    length = size,
  } = readOptions('hkdf', options, ['salt', 'info', 'length']);
  const out = new Uint8Array(checkInteger('length', length, 0, 255 * size));
  const material = asBytes(secret, 'secret');
  const label = asBytes(info, 'info');

  const block = new Uint8Array(size);
  const extractor = HashState.start(algorithm, 'hmac', asBytes(salt, 'salt'));
  extractor.digestInto(block, size, material);
  const expander = HashState.start(algorithm, 'hmac', block);

  const running = extractor;
  const counter = new Uint8Array(1);
  for (let at = 0; at < length; at += size) {
    running.become(expander);
    if (at > 0) running.update(block);
    if (label.length > 0) running.update(label);
    counter[0]++;
    running.digestInto(block, size, counter);
    out.set(at + size <= length ? block : block.subarray(0, length - at), at);
  }
  block.fill(0);
  running.wipe();
  expander.wipe();
  return out;
}
