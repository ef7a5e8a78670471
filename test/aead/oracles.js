// The four ciphers, each with independent implementations of `seal`.
import { createCipheriv } from 'node:crypto';
import { aes128gcm, aes256gcm, chacha20poly1305, xchacha20poly1305 } from 'hagane/aead';
import sodium from 'libsodium-wrappers-sumo';
import { seededBytes } from '../support/bytes.js';

await sodium.ready;

const fromNode = (name) => (key, nonce, plaintext, aad) => {
  const cipher = createCipheriv(name, key, nonce, { authTagLength: 16 });
  if (aad) cipher.setAAD(aad);
  return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
};

const fromSodium = (name) => (key, nonce, plaintext, aad) =>
  sodium[`crypto_aead_${name}_ietf_encrypt`](plaintext, aad ?? null, null, nonce, key);

/** For `describe.each`, with a key and a nonce that fit. */
export const ciphers = [
  [chacha20poly1305, fromNode('chacha20-poly1305'), fromSodium('chacha20poly1305')],
  [xchacha20poly1305, fromSodium('xchacha20poly1305')],
  [aes128gcm, fromNode('aes-128-gcm')],
  [aes256gcm, fromNode('aes-256-gcm')],
].map(([aead, ...oracles]) => ({
  name: aead.name,
  aead,
  oracles,
  key: seededBytes(aead.keyLength, 1),
  nonce: seededBytes(aead.nonceLength, 2),
}));

/** Far quicker than `expect` on long arrays. */
export function expectBytes(actual, expected, label = 'bytes') {
  if (Buffer.compare(actual, expected) === 0) return;
  const at = actual.findIndex((byte, i) => byte !== expected[i]);
  throw new Error(`${label}: ${actual.length} and ${expected.length} bytes differ at ${at}`);
}
