// Key pairs and KeyObjects, for both algorithms.
import * as crypto from 'node:crypto';
import { inspect } from 'node:util';
import { ed25519, x25519 } from 'hagane/curve25519';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const secret = seededBytes(32, 1);
const fromJwk = (text) => new Uint8Array(Buffer.from(text, 'base64url'));

describe.each([
  ['x25519', x25519, 'ed25519'],
  ['ed25519', ed25519, 'x25519'],
])('%s', (name, curve, otherName) => {
  test('a pair without a secret key gets a random one', () => {
    const [one, two] = [curve.keyPair(), curve.keyPair()];
    expect(one.algorithm).toBe(name);
    expect(one.secretKey).not.toEqual(two.secretKey);
    expect(curve.keyPair(one.secretKey).publicKey).toEqual(one.publicKey);
  });

  test("a pair copies the caller's key, and clear() wipes only that copy", () => {
    const given = Buffer.from(secret);
    const pair = curve.keyPair(given);
    const { secretKey, publicKey } = pair;
    expect(secretKey).toEqual(secret);
    pair.clear();
    pair.clear();
    expect(secretKey).toEqual(new Uint8Array(32));
    expect(hex(given)).toBe(hex(secret));
    expect(publicKey).toEqual(curve.keyPair(secret).publicKey);
    expectError(() => pair.secretKey, Error, 'CLEARED');
    expectError(() => pair.toKeyObject(), Error, 'CLEARED');
  });

  test('a secret key that was transferred away is an error, but not to clear()', () => {
    const pair = curve.keyPair();
    structuredClone(pair.secretKey, { transfer: [pair.secretKey.buffer] });
    expectError(() => pair.toKeyObject(), TypeError, 'DETACHED', 'secretKey');
    pair.clear();
    expectError(() => pair.secretKey, Error, 'CLEARED');
  });

  test('a pair shows only its public key', () => {
    const pair = curve.keyPair(secret);
    const publicKey = hex(pair.publicKey);
    expect(JSON.parse(JSON.stringify(pair))).toEqual({ algorithm: name, publicKey });
    for (const options of [{}, { showHidden: true, getters: true }]) {
      expect(inspect(pair, options)).toBe(`${pair.constructor.name} { publicKey: ${publicKey} }`);
    }
    expect(Reflect.ownKeys(pair)).toEqual([]);
    expect(structuredClone(pair)).toEqual({});
  });

  test("Node's KeyObjects convert to the same keys", () => {
    const { privateKey, publicKey } = crypto.generateKeyPairSync(name);
    const pair = curve.keyPairFromKeyObject(privateKey);
    const { d, x } = pair.toKeyObject().export({ format: 'jwk' });
    expect([pair.secretKey, pair.publicKey]).toEqual([d, x].map(fromJwk));
    expect(pair.toKeyObject().equals(privateKey)).toBe(true);
    expect(curve.publicKeyToKeyObject(pair.publicKey).equals(publicKey)).toBe(true);
    expect(curve.publicKeyFromKeyObject(publicKey)).toEqual(pair.publicKey);
    expect(curve.publicKeyFromKeyObject(privateKey)).toEqual(pair.publicKey);
  });

  test("a private JWK that names another's public key gets its own", ({ skip }) => {
    const jwkOf = (pair) => pair.toKeyObject().export({ format: 'jwk' });
    const pair = curve.keyPair(secret);
    const key = { ...jwkOf(pair), x: jwkOf(curve.keyPair()).x };
    let imported;
    try {
      imported = crypto.createPrivateKey({ key, format: 'jwk' });
    } catch (error) {
      skip(error.code === 'ERR_CRYPTO_INVALID_JWK', 'this Node refuses such a key');
      throw error;
    }
    expect(curve.keyPairFromKeyObject(imported).publicKey).toEqual(pair.publicKey);
  });

  test('a KeyObject of another kind is a TypeError', () => {
    const other = crypto.generateKeyPairSync(otherName);
    const wrong = [other.privateKey, other.publicKey, crypto.createSecretKey(secret), secret, null];
    for (const key of wrong) {
      expectError(() => curve.keyPairFromKeyObject(key), TypeError, 'INVALID_TYPE', name);
      expectError(() => curve.publicKeyFromKeyObject(key), TypeError, 'INVALID_TYPE', name);
    }
    const { publicKey } = crypto.generateKeyPairSync(name);
    const message = `key must be a private ${name} KeyObject; got a public ${name} KeyObject`;
    expectError(() => curve.keyPairFromKeyObject(publicKey), TypeError, 'INVALID_TYPE', message);
  });
});

test('converted keys work in node:crypto', () => {
  const [ours, theirs] = [x25519.keyPair(), x25519.keyPair()];
  const publicKey = x25519.publicKeyToKeyObject(theirs.publicKey);
  const shared = crypto.diffieHellman({ privateKey: ours.toKeyObject(), publicKey });
  expect(hex(x25519.sharedSecret(theirs.secretKey, ours.publicKey))).toBe(hex(shared));

  const signer = ed25519.keyPair();
  const signature = ed25519.sign(signer, secret);
  expect(hex(crypto.sign(null, secret, signer.toKeyObject()))).toBe(hex(signature));
  const verifier = ed25519.publicKeyToKeyObject(signer.publicKey);
  expect(crypto.verify(null, secret, verifier, signature)).toBe(true);
});
