// The two uses of the hash (section 4.3). A handshake makes dozens of them on short inputs, where
// each native call and each array counts, so their inputs are joined in one place first.
import { engineOf, type HashFunction } from '../digest/function.js';
import { HashState } from '../digest/state.js';

/** Holds any `h` with an encrypted key or another hash. It is zero between calls. */
const joined = new Uint8Array(128);
const joinedViews = Array.from({ length: joined.length + 1 }, (_, n) => joined.subarray(0, n));

/** Replaces `h` with the hash of `h` and then `data`. */
export function extendHash(hash: HashFunction, h: Uint8Array, data: Uint8Array): void {
  const length = h.length + data.length;
  if (length > joined.length) {
    const hasher = hash.create();
    hasher.update(h).update(data).finishInto(h);
    hasher.clear();
    return;
  }
  joined.set(h);
  joined.set(data, h.length);
  hash.into(h, joinedViews[length]);
  joined.fill(0);
}

/** The specification's HKDF: `count` outputs, each as long as a hash. */
export function deriveKeys(
  hash: HashFunction,
  chainingKey: Uint8Array,
  material: Uint8Array,
  count: number,
): Uint8Array[] {
  const { algorithm } = engineOf(hash);
  const size = algorithm.outputLength;
  const extractor = HashState.start(algorithm, 'hmac', chainingKey);
  extractor.digestInto(joined, size, material);
  const expander = HashState.start(algorithm, 'hmac', joinedViews[size]);

  const outputs: Uint8Array[] = [];
  for (let i = 0; i < count; i++) {
    // The previous output, if any, and then the counter.
    const previousLength = i === 0 ? 0 : size;
    joined[previousLength] = i + 1;
    expander.digestInto(joined, size, joinedViews[previousLength + 1]);
    outputs.push(new Uint8Array(joinedViews[size]));
  }
  joined.fill(0);
  extractor.wipe();
  expander.wipe();
  return outputs;
}
