// Each peer's quickest way to seal and to open. None of them can keep a prepared key.
import {
  createCipheriv,
  createDecipheriv,
  createSecretKey,
  type CipherGCMTypes,
} from 'node:crypto';
import { gcm } from '@noble/ciphers/aes.js';
import { chacha20poly1305, xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import sodium from 'sodium-native';
import type { Rival } from '../race.js';

/** One message in both of its forms. */
export type Message = Record<'key' | 'nonce' | 'aad' | 'plaintext' | 'sealed', Buffer>;

/** `fresh` is `sealInto` with a key that has not been seen before. */
export type Operation = 'sealInto' | 'openInto' | 'seal' | 'fresh';

type Peer = (operation: Operation, message: Message) => Rival;

function fromNode(algorithm: string): Peer {
  return (operation, { key, nonce, aad, plaintext, sealed }) => {
    const type = algorithm as CipherGCMTypes;
    const secret = operation === 'fresh' ? key : createSecretKey(key);
    const ciphertext = sealed.subarray(0, -16);
    const tag = sealed.subarray(-16);
    const open = (): Buffer => {
      const decipher = createDecipheriv(type, secret, nonce).setAAD(aad).setAuthTag(tag);
      const text = decipher.update(ciphertext);
      decipher.final();
      return text;
    };
    // The ciphertext and the tag stay apart, which spares Node a copy.
    const seal = (): Buffer[] => {
      const cipher = createCipheriv(type, secret, nonce).setAAD(aad);
      const text = cipher.update(plaintext);
      cipher.final();
      return [text, cipher.getAuthTag()];
    };
    if (operation === 'openInto') return { name: 'node:crypto', run: open };
    return { name: 'node:crypto', run: seal, output: () => Buffer.concat(seal()) };
  };
}

function fromSodium(algorithm: 'chacha20poly1305' | 'xchacha20poly1305'): Peer {
  // The type declarations know only one of the two, whose signatures are the same.
  const declared = algorithm as 'xchacha20poly1305';
  const encrypt = sodium[`crypto_aead_${declared}_ietf_encrypt`];
  const decrypt = sodium[`crypto_aead_${declared}_ietf_decrypt`];
  return (operation, { key, nonce, aad, plaintext, sealed }) => {
    const kept = Buffer.alloc((operation === 'openInto' ? plaintext : sealed).length);
    const open = (): Buffer => {
      decrypt(kept, null, sealed, aad, nonce, key);
      return kept;
    };
    const seal = (): Buffer => {
      const out = operation === 'seal' ? Buffer.allocUnsafe(sealed.length) : kept;
      encrypt(out, plaintext, aad, null, nonce, key);
      return out;
    };
    return { name: 'sodium-native', run: operation === 'openInto' ? open : seal };
  };
}

function fromNoble(create: typeof gcm | typeof chacha20poly1305): Peer {
  return (operation, { key, nonce, aad, plaintext, sealed }) => {
    const open = (): Uint8Array => create(key, nonce, aad).decrypt(sealed);
    const seal = (): Uint8Array => create(key, nonce, aad).encrypt(plaintext);
    return { name: 'noble', run: operation === 'openInto' ? open : seal };
  };
}

/** By the name of our cipher. sodium-native has no AES-GCM. */
export const peers: Record<string, Peer[]> = {
  chacha20poly1305: [
    fromNode('chacha20-poly1305'),
    fromSodium('chacha20poly1305'),
    fromNoble(chacha20poly1305),
  ],
  xchacha20poly1305: [fromSodium('xchacha20poly1305'), fromNoble(xchacha20poly1305)],
  aes128gcm: [fromNode('aes-128-gcm'), fromNoble(gcm)],
  aes256gcm: [fromNode('aes-256-gcm'), fromNoble(gcm)],
};
