// The hashes and HMAC of node:crypto, on our kernels. What we do not serve goes to Node.
import * as node from 'node:crypto';
import type { TransformOptions } from 'node:stream';
import { isAnyArrayBuffer, isCryptoKey } from 'node:util/types';
import { asBytes } from '../bytes/input.js';
import { HashState } from '../digest/state.js';
import type { Message } from '../native/hash.js';
import { isEncoding, isUtf8, takeOutput, useAndWipe } from './encodings.js';
import { findAlgorithm, type Named } from './names.js';
import { createNodeHash, Hash, Hmac } from './objects.js';

export { getHashes } from './names.js';

/** As `createHash` of node:crypto. */
export function createHash(algorithm: string, options?: node.HashOptions): node.Hash {
  const ours = findAlgorithm(algorithm);
  if (!ours) return createNodeHash(algorithm, options);
  return new Hash(ours, ours.fresh, options) as unknown as node.Hash;
}

/** Undefined leaves the call to Node: a key that is not extractable, or arguments that it refuses. */
function startHmac(
  { engine: { algorithm } }: Named,
  key: unknown,
  encoding: unknown,
): HashState | undefined {
  const start = (bytes: Message): HashState => HashState.start(algorithm, 'hmac', bytes);
  if (typeof (encoding ?? '') !== 'string') return undefined;
  if (ArrayBuffer.isView(key) || isAnyArrayBuffer(key)) return start(asBytes(key, 'key'));
  if (typeof key === 'string') {
    if (!encoding || encoding === 'buffer' || isUtf8(encoding)) return start(key);
    return isEncoding(encoding) ? useAndWipe(Buffer.from(key, encoding), start) : undefined;
  }
  const object = isCryptoKey(key) && key.extractable ? node.KeyObject.from(key) : key;
  const isSecret = object instanceof node.KeyObject && object.type === 'secret';
  return isSecret ? useAndWipe(object.export(), start) : undefined;
}

/** As `createHmac` of node:crypto. */
export function createHmac(
  algorithm: string,
  key: node.BinaryLike | node.KeyObject,
  options?: TransformOptions,
): ReturnType<typeof node.createHmac> {
  const ours = findAlgorithm(algorithm);
  const state =
    ours && !ours.engine.name.startsWith('shake') && startHmac(ours, key, options?.encoding);
  if (!state) return node.createHmac(algorithm, key, options);
  return new Hmac(state, options) as unknown as ReturnType<typeof node.createHmac>;
}

function isBufferName(name: unknown): boolean {
  return name === 'buffer' || (typeof name === 'string' && name.toLowerCase() === 'buffer');
}

/** As `hash` of node:crypto: hex, unless another encoding or `'buffer'` is asked for. */
export const hash = ((
  algorithm: string,
  data: node.BinaryLike,
  outputEncoding: unknown = 'hex',
) => {
  const ours = findAlgorithm(algorithm);
  const encoding = isEncoding(outputEncoding) ? outputEncoding : undefined;
  const isData = typeof data === 'string' || ArrayBuffer.isView(data);
  if (!ours || !isData || !(encoding ?? isBufferName(outputEncoding))) {
    return node.hash(algorithm, data, outputEncoding as 'hex');
  }
  ours.engine.digest(typeof data === 'string' ? data : asBytes(data, 'data'));
  return takeOutput(ours.length, encoding);
}) as typeof node.hash;
