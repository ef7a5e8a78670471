// Version 1 with a shared key: AES-256-GCM, as ciphertext, tag and IV.
import { aes256gcm } from '../../aead/index.js';
import { concatBytes } from '../../bytes/concat.js';
import { asFixedBytes } from '../../bytes/fixed.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { randomBytes } from '../../bytes/random.js';
import {
  buildPlaintext,
  notForThisKey,
  takePayload,
  type DecryptedPayload,
  type EncryptOptions,
} from './plaintext.js';

const { nonceLength, tagLength } = aes256gcm;

/** Encrypts with a 32-byte key. Send the result as the payload of a message of `version` 1. */
export function encryptSymmetric(
  payload: BytesLike,
  key: BytesLike,
  options?: EncryptOptions,
): Uint8Array {
  const secret = asFixedBytes(key, 'key');
  const plaintext = buildPlaintext(payload, options);
  const iv = randomBytes(nonceLength);
  const cipher = aes256gcm(secret);
  const sealed = cipher.seal(iv, plaintext);
  cipher.clear();
  plaintext.fill(0);
  return concatBytes(sealed, iv);
}

/** Undoes `encryptSymmetric`, or throws `ERR_HAGANE_AUTH`. */
export function decryptSymmetric(encrypted: BytesLike, key: BytesLike): DecryptedPayload {
  const bytes = asBytes(encrypted, 'encrypted');
  const cipher = aes256gcm(asFixedBytes(key, 'key'));
  try {
    if (bytes.length < tagLength + nonceLength) throw notForThisKey();
    return takePayload(cipher.open(bytes.subarray(-nonceLength), bytes.subarray(0, -nonceLength)));
  } finally {
    cipher.clear();
  }
}
