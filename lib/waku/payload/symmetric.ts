// Version 1 with a shared key: AES-256-GCM, as ciphertext, tag and IV.
import { aes256gcm } from '../../aead/index.js';
import { concatBytes } from '../../bytes/concat.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { randomBytes } from '../../bytes/random.js';
import { checkKey } from './keys.js';
import {
  buildPlaintext,
  notForThisKey,
  parsePlaintext,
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
  const plaintext = buildPlaintext(payload, options);
  const iv = randomBytes(nonceLength);
  const cipher = aes256gcm(checkKey('key', key));
  const sealed = cipher.seal(iv, plaintext);
  cipher.clear();
  return concatBytes(sealed, iv);
}

/** Undoes `encryptSymmetric`, or throws `ERR_HAGANE_AUTH`. */
export function decryptSymmetric(encrypted: BytesLike, key: BytesLike): DecryptedPayload {
  const bytes = asBytes(encrypted, 'encrypted');
  const cipher = aes256gcm(checkKey('key', key));
  try {
    if (bytes.length < tagLength + nonceLength) throw notForThisKey();
    return parsePlaintext(
      cipher.open(bytes.subarray(-nonceLength), bytes.subarray(0, -nonceLength)),
    );
  } finally {
    cipher.clear();
  }
}
