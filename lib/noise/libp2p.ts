// Our primitives in the shape that libp2p's Noise takes. It calls them without `this`.
import { chacha20poly1305 } from '../aead/index.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { allocate } from '../bytes/memory.js';
import { x25519, type X25519KeyPair } from '../curve25519/index.js';
import { sha256 } from '../digest/index.js';
import { deriveKeys } from './hashing.js';

/** What we use of libp2p's `Uint8ArrayList`. */
interface ChunkList extends Iterable<Uint8Array> {
  /** Copies only if there are several chunks. */
  subarray(): Uint8Array;
}

type Data = BytesLike | ChunkList;

interface Libp2pKeyPair {
  publicKey: Uint8Array;
  privateKey: Uint8Array;
}

/** The type of `libp2pCrypto`, which fits libp2p's `ICryptoInterface`. */
export interface Libp2pCrypto {
  /** SHA-256. */
  readonly hashSHA256: (data: Data) => Uint8Array;
  /** Noise's HKDF, with three outputs. */
  readonly getHKDF: (chainingKey: Data, secret: Data) => [Uint8Array, Uint8Array, Uint8Array];
  /** A random pair. */
  readonly generateX25519KeyPair: () => Libp2pKeyPair;
  /** The pair whose private key is the seed. */
  readonly generateX25519KeyPairFromSeed: (seed: BytesLike) => Libp2pKeyPair;
  /** Throws on an all-zero result. */
  readonly generateX25519SharedKey: (privateKey: Data, publicKey: Data) => Uint8Array;
  /** The ciphertext, then the tag. */
  readonly chaCha20Poly1305Encrypt: (
    plaintext: Data,
    nonce: BytesLike,
    ad: BytesLike,
    key: BytesLike,
  ) => Uint8Array;
  /** `out` may start where the ciphertext does. */
  readonly chaCha20Poly1305Decrypt: (
    ciphertext: Data,
    nonce: BytesLike,
    ad: BytesLike,
    key: BytesLike,
    out?: BytesLike,
  ) => Uint8Array;
}

const { tagLength } = chacha20poly1305;

function isChunkList(data: unknown): data is ChunkList {
  if (ArrayBuffer.isView(data)) return false;
  const list = data as Partial<ChunkList> | null | undefined;
  return typeof list?.subarray === 'function' && typeof list[Symbol.iterator] === 'function';
}

function contiguous(data: Data, name: string): Uint8Array {
  return asBytes(isChunkList(data) ? data.subarray() : data, name);
}

/** The private key is not enumerable, so that it stays out of logs. */
function libp2pKeyPair({ publicKey, secretKey }: X25519KeyPair): Libp2pKeyPair {
  const pair = { publicKey, privateKey: secretKey };
  return Object.defineProperty(pair, 'privateKey', { enumerable: false });
}

function getHKDF(chainingKey: Data, secret: Data): [Uint8Array, Uint8Array, Uint8Array] {
  const salt = contiguous(chainingKey, 'chainingKey');
  const [first, second, third] = deriveKeys(sha256, salt, contiguous(secret, 'secret'), 3);
  return [first, second, third];
}

function encrypt(plaintext: Data, nonce: BytesLike, ad: BytesLike, key: BytesLike): Uint8Array {
  const cipher = chacha20poly1305(key);
  try {
    if (!isChunkList(plaintext)) return cipher.seal(nonce, plaintext, ad);
    // A muxer's frame is a header and a body. Joining them in the result saves an allocation.
    const chunks = [...plaintext].map((chunk) => asBytes(chunk, 'each chunk'));
    const sealed = allocate(chunks.reduce((sum, chunk) => sum + chunk.length, tagLength));
    let length = 0;
    for (const chunk of chunks) {
      sealed.set(chunk, length);
      length += chunk.length;
    }
    cipher.sealInto(sealed, nonce, sealed.subarray(0, length), ad);
    return sealed;
  } finally {
    cipher.clear();
  }
}

function decrypt(
  ciphertext: Data,
  nonce: BytesLike,
  ad: BytesLike,
  key: BytesLike,
  out?: BytesLike,
): Uint8Array {
  const sealed = contiguous(ciphertext, 'ciphertext');
  const cipher = chacha20poly1305(key);
  try {
    if (out === undefined) return cipher.open(nonce, sealed, ad);
    const room = asBytes(out, 'out');
    const length = cipher.openInto(room, nonce, sealed, ad);
    return length === room.length ? room : room.subarray(0, length);
  } finally {
    cipher.clear();
  }
}

/** For libp2p: `noise({ crypto: libp2pCrypto })`. */
export const libp2pCrypto: Libp2pCrypto = Object.freeze<Libp2pCrypto>({
  hashSHA256: (data) => new Uint8Array(sha256(contiguous(data, 'data'))),
  getHKDF,
  generateX25519KeyPair: () => libp2pKeyPair(x25519.keyPair()),
  generateX25519KeyPairFromSeed: (seed) => libp2pKeyPair(x25519.keyPair(asBytes(seed, 'seed'))),
  generateX25519SharedKey: (privateKey, publicKey) =>
    x25519.sharedSecret(contiguous(privateKey, 'privateKey'), contiguous(publicKey, 'publicKey')),
  chaCha20Poly1305Encrypt: encrypt,
  chaCha20Poly1305Decrypt: decrypt,
});
