// NNpsk2 worked through step by step on node:crypto, so that each suite is checked without vectors.
import { createCipheriv, createHash, createHmac, diffieHellman } from 'node:crypto';
import { x25519 } from 'hagane/curve25519';
import { expect, test } from 'vitest';
import { hex } from '../support/bytes.js';
import { filled, protocolOf, startParties } from './parties.js';

const hashes = { SHA256: 'sha256', SHA512: 'sha512', BLAKE2s: 'blake2s256', BLAKE2b: 'blake2b512' };
const empty = Buffer.alloc(0);

function seal(cipherName, key, counter, ad, plaintext) {
  const nonce = Buffer.alloc(12);
  const aes = cipherName === 'AESGCM';
  nonce[aes ? 'writeBigUInt64BE' : 'writeBigUInt64LE'](counter, 4);
  const cipher = createCipheriv(
    aes ? 'aes-256-gcm' : 'chacha20-poly1305',
    key.subarray(0, 32),
    nonce,
  );
  return Buffer.concat([cipher.setAAD(ad).update(plaintext), cipher.final(), cipher.getAuthTag()]);
}

function workThrough(cipher, hashName, [ours, theirs], prologue, payload) {
  const hash = (...parts) => createHash(hashes[hashName]).update(Buffer.concat(parts)).digest();
  const mac = (key, ...parts) =>
    createHmac(hashes[hashName], key).update(Buffer.concat(parts)).digest();
  const derive = (chainingKey, material) => {
    const key = mac(chainingKey, material);
    const first = mac(key, Buffer.of(1));
    const second = mac(key, first, Buffer.of(2));
    return [first, second, mac(key, second, Buffer.of(3))];
  };
  const name = Buffer.from(protocolOf('NNpsk2', `${cipher}_${hashName}`));
  const size = hash().length;
  const start = name.length > size ? hash(name) : Buffer.concat([name], size);

  let h = hash(hash(start, prologue), ours.publicKey);
  let [ck, k] = derive(start, ours.publicKey);
  const firstBody = seal(cipher, k, 0n, h, payload);

  h = hash(hash(h, firstBody), theirs.publicKey);
  [ck] = derive(ck, theirs.publicKey);
  const publicKey = x25519.publicKeyToKeyObject(theirs.publicKey);
  [ck] = derive(ck, diffieHellman({ privateKey: ours.toKeyObject(), publicKey }));
  const [lastCk, pskHash, lastK] = derive(ck, filled(5));
  h = hash(h, pskHash);
  const secondBody = seal(cipher, lastK, 0n, h, payload);

  return {
    messages: [hex(ours.publicKey) + hex(firstBody), hex(theirs.publicKey) + hex(secondBody)],
    handshakeHash: hex(hash(h, secondBody)),
    keys: derive(lastCk, empty),
  };
}

const suites = ['ChaChaPoly', 'AESGCM'].flatMap((c) => Object.keys(hashes).map((h) => [c, h]));

test.each(suites)('%s with %s agrees with node:crypto', (cipher, hashName) => {
  const [prologue, payload, ad] = ['prologue', 'payload', 'ad'].map((text) => Buffer.from(text));
  const ephemerals = [x25519.keyPair(), x25519.keyPair()];
  const expected = workThrough(cipher, hashName, ephemerals, prologue, payload);
  const extras = ephemerals.map((ephemeralKey) => ({ ephemeralKey, prologue }));
  const parties = startParties('NNpsk2', `${cipher}_${hashName}`, extras);
  for (const side of [0, 1]) {
    const message = parties[side].writeMessage(payload);
    expect(hex(message)).toBe(expected.messages[side]);
    expect(hex(parties[1 - side].readMessage(message))).toBe(hex(payload));
  }

  parties.forEach((party, side) => {
    expect(hex(party.handshakeHash)).toBe(expected.handshakeHash);
    const { send } = party.split();
    const expectNext = (key, nonce) =>
      expect(hex(send.encrypt(payload, ad))).toBe(hex(seal(cipher, key, nonce, ad, payload)));
    const key = expected.keys[side];
    expectNext(key, 0n);
    expectNext(key, 1n);
    send.setNonce(2n ** 32n - 1n);
    expectNext(key, 2n ** 32n - 1n);
    expectNext(key, 2n ** 32n);
    send.rekey();
    expectNext(seal(cipher, key, 2n ** 64n - 1n, empty, Buffer.alloc(32)), 2n ** 32n + 1n);
  });
});
