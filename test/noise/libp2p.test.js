import { once } from 'node:events';
import { inspect } from 'node:util';
import { noise, pureJsCrypto } from '@libp2p/noise';
import { tcp } from '@libp2p/tcp';
import { echo } from '@libp2p/utils';
import { yamux } from '@libp2p/yamux';
import { libp2pCrypto } from 'hagane/noise';
import { createLibp2p } from 'libp2p';
import { Uint8ArrayList } from 'uint8arraylist';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

// libp2p needs it, and Node 20 lacks it.
Promise.withResolvers ??= () => {
  const parts = {};
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
};

const { chaCha20Poly1305Encrypt: encrypt, chaCha20Poly1305Decrypt: decrypt } = libp2pCrypto;
const [key, nonce, ad] = [32, 12, 32].map((length, seed) => seededBytes(length, seed));

const shapes = {
  'an array': (bytes) => bytes,
  'a list of one chunk': (bytes) => new Uint8ArrayList(bytes),
  'a list of two chunks': (bytes) => new Uint8ArrayList(bytes.slice(0, 5), bytes.slice(5)),
};

describe.each(Object.entries(shapes))("agrees with libp2p's own crypto on %s", (_, shaped) => {
  test.each([0, 1, 12, 256, 257, 1200, 65519])('of %i bytes', (length) => {
    const plaintext = seededBytes(length, length);
    const sealed = pureJsCrypto.chaCha20Poly1305Encrypt(plaintext, nonce, ad, key);
    expect(hex(encrypt(shaped(plaintext), nonce, ad, key))).toBe(hex(sealed));
    expect(hex(decrypt(shaped(sealed), nonce, ad, key))).toBe(hex(plaintext));
    expect(libp2pCrypto.hashSHA256(shaped(plaintext))).toEqual(pureJsCrypto.hashSHA256(plaintext));

    const received = shaped(sealed);
    const inPlace = decrypt(received, nonce, ad, key, received.subarray(0, length));
    expect(hex(inPlace)).toBe(hex(plaintext));
  });

  test('for key agreement', () => {
    const ours = libp2pCrypto.generateX25519KeyPair();
    const theirs = pureJsCrypto.generateX25519KeyPair();
    expect(libp2pCrypto.generateX25519SharedKey(ours.privateKey, shaped(theirs.publicKey))).toEqual(
      pureJsCrypto.generateX25519SharedKey(theirs.privateKey, ours.publicKey),
    );
  });
});

test('derives the same keys', () => {
  for (const secret of [ad, new Uint8Array(0)]) {
    expect(libp2pCrypto.getHKDF(key, secret)).toEqual(pureJsCrypto.getHKDF(key, secret));
  }
  const { publicKey, privateKey } = libp2pCrypto.generateX25519KeyPairFromSeed(key);
  expect({ publicKey, privateKey }).toEqual(pureJsCrypto.generateX25519KeyPairFromSeed(key));
});

test('returns only the plaintext from a longer output', () => {
  const sealed = encrypt(ad, nonce, ad, key);
  expect(decrypt(sealed, nonce, ad, key, new Uint8Array(100))).toEqual(ad);
});

test('refuses a bad tag, a point of small order and a missing seed', () => {
  expectError(() => decrypt(seededBytes(40), nonce, ad, key), Error, 'AUTH');
  const zero = new Uint8Array(32);
  expectError(() => libp2pCrypto.generateX25519SharedKey(key, zero), Error, 'SMALL_ORDER');
  expectError(() => libp2pCrypto.generateX25519KeyPairFromSeed(), TypeError, 'INVALID_TYPE');
});

test('a key pair prints no private key', () => {
  const pair = libp2pCrypto.generateX25519KeyPair();
  expect(inspect(pair) + JSON.stringify(pair)).not.toContain('privateKey');
});

async function startNode(crypto) {
  const node = await createLibp2p({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    transports: [tcp()],
    connectionEncrypters: [noise({ crypto })],
    streamMuxers: [yamux()],
  });
  onTestFinished(() => node.stop());
  return node;
}

test.each([
  ['dials', libp2pCrypto, undefined],
  ['answers', undefined, libp2pCrypto],
])('%s a libp2p node with the stock crypto', async (_, dialerCrypto, listenerCrypto) => {
  const [dialer, listener] = [await startNode(dialerCrypto), await startNode(listenerCrypto)];
  await listener.handle('/echo/1', (stream) => echo(stream));
  const stream = await dialer.dialProtocol(listener.getMultiaddrs(), '/echo/1');

  for (const length of [1, 1024, 200_000]) {
    const sent = seededBytes(length, length);
    const received = new Uint8ArrayList();
    const collect = ({ data }) => received.append(data);
    stream.addEventListener('message', collect);
    stream.send(sent);
    while (received.byteLength < length) await once(stream, 'message');
    stream.removeEventListener('message', collect);
    expect(hex(received.subarray())).toBe(hex(sent));
  }
});

test('a list is measured by its chunks, and an object that has none is refused', () => {
  const [chunk, nonce, key] = [5000, 12, 32].map((length) => new Uint8Array(length));
  const seal = (data) => libp2pCrypto.chaCha20Poly1305Encrypt(data, nonce, nonce, key);
  const list = Object.assign([chunk], { byteLength: 9000, subarray: () => chunk });
  expect(seal(list)).toEqual(seal(chunk));
  expect(() => seal({ subarray: () => chunk })).toThrow(/^plaintext must be bytes/);
});
