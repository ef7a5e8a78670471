// HMAC (RFC 2104) and HKDF (RFC 5869).
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkInteger, invalidType, usedAfterClear } from '../errors.js';
import type { Algorithm } from '../native/hash.js';
import { createHashFunction, engineOf, type HashFunction } from './function.js';
import { readOptions } from './options.js';
import { HashState, NO_BYTES } from './state.js';

/** An HMAC with its key prepared. */
export interface Mac<Bits extends number = number> extends HashFunction<Bits> {
  /** Wipes the key; any later use throws. Hashers and async calls have their own copies. */
  clear(): void;
}

export interface HkdfOptions {
  salt?: BytesLike;
  info?: BytesLike;
  /** Bytes to derive: the hash's output length by default, and at most 255 times that. */
  length?: number;
}

function algorithmOf(hash: unknown): Algorithm {
  const { name, algorithm } = engineOf(hash);
  if (name !== algorithm.name) throw invalidType('hash', 'a plain hash, not an HMAC', hash);
  return algorithm;
}

/** HMAC with a key of any length, which is copied. The result has the interface of a hash. */
export function hmac<Bits extends number>(hash: HashFunction<Bits>, key: BytesLike): Mac<Bits> {
  const algorithm = algorithmOf(hash);
  const name = `hmac(${algorithm.name})`;
  const length = algorithm.outputLength;
  let prepared: HashState | undefined = HashState.start(algorithm, 'hmac', asBytes(key, 'key'));

  const state = (): HashState => {
    if (!prepared) throw usedAfterClear('HMAC key');
    return prepared;
  };
  const mac = createHashFunction({
    name,
    algorithm,
    digest(message) {
      state().finishInto(length, message);
    },
    begin(options) {
      readOptions(name, options, []);
      return { state: state().clone(), length, keyed: true };
    },
  }) as Mac<Bits>;
  mac.clear = () => {
    prepared?.wipe();
    prepared = undefined;
  };
  return mac;
}

/** Derives keys from a secret that already has high entropy. Not for passwords. */
export function hkdf(hash: HashFunction, secret: BytesLike, options?: HkdfOptions): Uint8Array {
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
