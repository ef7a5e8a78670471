// Version 1 for one recipient: ECIES on secp256k1, as a fresh public key, IV, ciphertext and tag.
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { concatBytes } from '../../bytes/concat.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { randomBytes } from '../../bytes/random.js';
import { sha256 } from '../../digest/algorithms.js';
import type { Digest } from '../../digest/digest.js';
import { hmac } from '../../digest/hmac.js';
import { nativeAead } from '../../native/aead.js';
import {
  checkPublicKey,
  checkSecretKey,
  generateSecretKey,
  publicKeyLength,
  publicKeyOf,
} from './keys.js';
import {
  buildPlaintext,
  notForThisKey,
  takePayload,
  type DecryptedPayload,
  type EncryptOptions,
} from './plaintext.js';

const ivLength = 16;
const tagLength = 32;
const firstKdfBlock = Uint8Array.of(0, 0, 0, 1);

interface Keys {
  cipherKey: Uint8Array;
  tagOf(iv: Uint8Array, ciphertext: Uint8Array): Digest;
}

/** Lends the keys that both sides derive, and wipes them afterwards. */
function withKeys<Result>(
  secretKey: Uint8Array,
  publicKey: Uint8Array,
  use: (keys: Keys) => Result,
): Result {
  const point = secp256k1.getSharedSecret(secretKey, publicKey);
  const seed = concatBytes(firstKdfBlock, point.subarray(1));
  const material = sha256(seed);
  const macKey = sha256(material.subarray(16));
  const mac = hmac(sha256, macKey);
  try {
    return use({
      cipherKey: material.subarray(0, 16),
      tagOf: (iv, ciphertext) => mac(concatBytes(iv, ciphertext)),
    });
  } finally {
    mac.clear();
    for (const secret of [point, seed, material, macKey]) secret.fill(0);
  }
}

/** Encrypts to a secp256k1 public key. Send the result in a message of `version` 1. */
export function encryptAsymmetric(
  payload: BytesLike,
  publicKey: BytesLike,
  options?: EncryptOptions,
): Uint8Array {
  const recipient = checkPublicKey(publicKey);
  const text = buildPlaintext(payload, options);
  const iv = randomBytes(ivLength);
  const ephemeral = generateSecretKey();
  const encrypted = withKeys(ephemeral, recipient, (keys) => {
    nativeAead.aesCtr(text, keys.cipherKey, iv);
    return concatBytes(publicKeyOf(ephemeral), iv, text, keys.tagOf(iv, text));
  });
  ephemeral.fill(0);
  return encrypted;
}

/** Undoes `encryptAsymmetric`, or throws `ERR_HAGANE_AUTH`. */
export function decryptAsymmetric(encrypted: BytesLike, secretKey: BytesLike): DecryptedPayload {
  const secret = checkSecretKey('secretKey', secretKey);
  // A copy: it is decrypted in place, and must not change once its tag has been checked.
  const bytes = new Uint8Array(asBytes(encrypted, 'encrypted'));
  const textStart = publicKeyLength + ivLength;
  const sender = bytes.subarray(0, publicKeyLength);
  if (bytes.length < textStart + tagLength || !secp256k1.utils.isValidPublicKey(sender)) {
    throw notForThisKey();
  }
  const iv = bytes.subarray(publicKeyLength, textStart);
  const text = bytes.subarray(textStart, -tagLength);
  return withKeys(secret, sender, (keys) => {
    if (!keys.tagOf(iv, text).equals(bytes.subarray(-tagLength))) throw notForThisKey();
    nativeAead.aesCtr(text, keys.cipherKey, iv);
    return takePayload(text);
  });
}
