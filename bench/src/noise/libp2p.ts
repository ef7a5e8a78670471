// A message through libp2p's Noise cipher and back, as its connection calls it.
import { randomBytes } from 'node:crypto';
import { pureJsCrypto, type ICryptoInterface } from '@libp2p/noise';
import { libp2pCrypto } from 'hagane/noise';
import { formatSize, type Case } from '../race.js';

// The package does not export the crypto that it uses by default.
const defaults = new URL('crypto/index.js', import.meta.resolve('@libp2p/noise'));
const { defaultCrypto } = (await import(defaults.href)) as { defaultCrypto: ICryptoInterface };

const [key, nonce, ad] = [32, 12, 0].map((length) => randomBytes(length));

function roundTrip(crypto: ICryptoInterface, plaintext: Uint8Array): () => Uint8Array {
  return () => {
    const sealed = crypto.chaCha20Poly1305Encrypt(plaintext, nonce, ad, key).subarray();
    const out = sealed.subarray(0, plaintext.length);
    return crypto.chaCha20Poly1305Decrypt(sealed, nonce, ad, key, out).subarray();
  };
}

/** Against both of the implementations that come with @libp2p/noise. */
export const libp2pCases: Case[] = [64, 1024, 32 * 1024].map((bytes) => {
  const plaintext = randomBytes(bytes);
  return {
    name: `noise libp2p ${formatSize(bytes)}`,
    bytes,
    ours: { name: 'hagane', run: roundTrip(libp2pCrypto, plaintext) },
    peers: [
      { name: 'default', run: roundTrip(defaultCrypto, plaintext) },
      { name: 'pureJsCrypto', run: roundTrip(pureJsCrypto, plaintext) },
    ],
  };
});
