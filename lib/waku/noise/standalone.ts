// Protocol id 30: ChaCha20-Poly1305 under a key that the parties already share. It is not padded.
import { readOptions } from '../../errors.js';
import { chacha20poly1305, type Cipher } from '../../aead/index.js';
import { concatBytes } from '../../bytes/concat.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { randomBytes } from '../../bytes/random.js';
import { checkMessageLength } from '../../noise/errors.js';
import { wakuNoiseError } from './errors.js';
import {
  checkNametag,
  checkPayload,
  maxBodyLength,
  nametagLengthIn,
  type FormatOptions,
  type PayloadV2,
} from './payload.js';

/** For `sealPayloadV2`. */
export interface SealOptions extends FormatOptions {
  /** Zeros by default. It is authenticated only if it is also in `ad`. */
  nametag?: BytesLike;
  /** Associated data, which is not sent. */
  ad?: BytesLike;
}

const protocolId = 30;
const { nonceLength, tagLength } = chacha20poly1305;

function withCipher(key: BytesLike, use: (cipher: Cipher) => Uint8Array): Uint8Array {
  const cipher = chacha20poly1305(key);
  try {
    return use(cipher);
  } finally {
    cipher.clear();
  }
}

/** Encrypts under a 32-byte key and a random nonce. Keep to 2^32 messages for one key. */
export function sealPayloadV2(
  key: BytesLike,
  plaintext: BytesLike,
  options?: SealOptions,
): PayloadV2 {
  const checked = readOptions('sealPayloadV2', options, ['format', 'nametag', 'ad']);
  const length = nametagLengthIn(checked.format);
  const nametag = checkNametag(checked.nametag ?? new Uint8Array(length), length);
  const bytes = asBytes(plaintext, 'plaintext');
  checkMessageLength('plaintext', bytes.length, 0, maxBodyLength - nonceLength - tagLength);
  const nonce = randomBytes(nonceLength);
  const sealed = withCipher(key, (cipher) => cipher.seal(nonce, bytes, checked.ad));
  return { nametag, protocolId, keys: [], body: concatBytes(nonce, sealed) };
}

/** The plaintext of a message from `sealPayloadV2`. Throws `ERR_HAGANE_AUTH` for a bad tag. */
export function openPayloadV2(
  key: BytesLike,
  message: PayloadV2<BytesLike>,
  options?: Pick<SealOptions, 'ad'>,
): Uint8Array {
  const { ad } = readOptions('openPayloadV2', options, ['ad']);
  const { protocolId: found, keys, body } = checkPayload(message);
  if (found !== protocolId || keys.length > 0) {
    const got = `id ${found} and ${keys.length} keys`;
    throw wakuNoiseError('PAYLOAD', `expected protocol id ${protocolId} and no keys; got ${got}`);
  }
  checkMessageLength('body', body.length, nonceLength + tagLength, maxBodyLength);
  const [nonce, sealed] = [body.subarray(0, nonceLength), body.subarray(nonceLength)];
  return withCipher(key, (cipher) => cipher.open(nonce, sealed, ad));
}
