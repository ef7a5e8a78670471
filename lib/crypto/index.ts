// The hashes and HMAC of node:crypto, on our kernels. What we do not serve goes to Node.
import * as node from 'node:crypto';
import type { TransformOptions } from 'node:stream';
import { isAnyArrayBuffer } from 'node:util/types';
import { asBytes } from '../bytes/input.js';
import { HashState } from '../digest/state.js';
import { isEncoding, takeOutput, toMessage } from './encodings.js';
import { findAlgorithm, type Named } from './names.js';
import { Hash, Hmac } from './objects.js';

export { getHashes } from './names.js';

/** As `createHash` of node:crypto. */
export function createHash(algorithm: string, options?: node.HashOptions): node.Hash {
  const ours = findAlgorithm(algorithm);
  if (!ours) return node.createHash(algorithm, options);
  return new Hash(ours, ours.fresh, options) as unknown as node.Hash;
}

function startHmac(
  { engine: { algorithm } }: Named,
  key: unknown,
  encoding: unknown,
): HashState | undefined {
  if (ArrayBuffer.isView(key) || isAnyArrayBuffer(key))
    return HashState.start(algorithm, 'hmac', asBytes(key, 'key'));
  if (typeof key === 'string' && (encoding === undefined || isEncoding(encoding))) {
    return HashState.start(algorithm, 'hmac', encoding ? Buffer.from(key, encoding) : key);
  }
  if (!(key instanceof node.KeyObject && key.type === 'secret')) return undefined;
  const exported = key.export();
  const state = HashState.start(algorithm, 'hmac', exported);
  exported.fill(0);
  return state;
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

/** As `hash` of node:crypto: hex, unless another encoding or `'buffer'` is asked for. */
export const hash = ((
  algorithm: string,
  data: node.BinaryLike,
  outputEncoding: unknown = 'hex',
) => {
  const ours = findAlgorithm(algorithm);
  const encoding = isEncoding(outputEncoding) ? outputEncoding : undefined;
  const isData = typeof data === 'string' || ArrayBuffer.isView(data);
  if (!ours || !isData || (!encoding && outputEncoding !== 'buffer')) {
    return node.hash(algorithm, data, outputEncoding as 'hex');
  }
  ours.engine.digest(toMessage(data));
  return takeOutput(ours.length, encoding);
}) as typeof node.hash;
