// The rules that every entry point shares, and the addon's own checks.
import * as crypto from 'node:crypto';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { ed25519, x25519 } from 'hagane/curve25519';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../dist/native/addon.js';
import { nativeCurve25519 as native, request } from '../../dist/native/curve25519.js';
import { detachedBytes, hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { seededKeys } from './numbers.js';

const [secret, peer, message] = seededKeys(3, 1);
const pair = ed25519.keyPair(secret);
const signature = ed25519.sign(pair, message);
const spki = (key) => key.export({ format: 'der', type: 'spki' });

// The argument's name, a good value, and a call with that argument left open.
const entryPoints = [
  ['secretKey', secret, (key) => x25519.keyPair(key).publicKey],
  ['secretKey', secret, (key) => x25519.publicKey(key)],
  ['secretKey', secret, (key) => x25519.sharedSecret(key, peer)],
  ['publicKey', peer, (key) => x25519.sharedSecret(secret, key)],
  ['secretKey', secret, (key) => x25519.sharedSecrets(key, [peer])],
  ['publicKeys[1]', peer, (key) => x25519.sharedSecrets(secret, [peer, key])],
  ['publicKey', peer, (key) => spki(x25519.publicKeyToKeyObject(key))],
  ['seed', secret, (seed) => ed25519.keyPair(seed).publicKey],
  ['message', message, (bytes) => ed25519.sign(pair, bytes)],
  ['publicKey', pair.publicKey, (key) => ed25519.verify(key, message, signature)],
  ['message', message, (bytes) => ed25519.verify(pair.publicKey, bytes, signature)],
  ['signature', signature, (bytes) => ed25519.verify(pair.publicKey, message, bytes)],
  ['publicKey', peer, (key) => spki(ed25519.publicKeyToKeyObject(key))],
];

function formsOf(bytes) {
  const padded = Uint8Array.of(1, 2, 3, 4, ...bytes, 5, 6, 7, 8).buffer;
  const shared = new SharedArrayBuffer(bytes.length);
  new Uint8Array(shared).set(bytes);
  return [
    Buffer.from(bytes),
    bytes.slice().buffer,
    shared,
    new DataView(padded, 4, bytes.length),
    new Uint32Array(padded, 4, bytes.length / 4),
    runInNewContext('Uint8Array.from(bytes)', { bytes }),
  ];
}

describe.each(entryPoints)('entry point %#, %s', (name, good, call) => {
  test('takes bytes in any form', () => {
    const expected = call(good);
    expect(expected).toBeTruthy();
    for (const form of formsOf(good)) expect(call(form)).toEqual(expected);
  });

  test('refuses what is not bytes, without quoting it', () => {
    for (const bad of [hex(good), [...good], null, 32, {}, pair]) {
      const error = expectError(() => call(bad), TypeError, 'INVALID_TYPE', name);
      expect(error.message).not.toContain(hex(good));
    }
    expectError(() => call(detachedBytes(good.length)), TypeError, 'DETACHED', name);
  });

  if (name === 'message') return;
  test('refuses a wrong length', () => {
    for (const length of [0, good.length - 1, good.length + 1, 2 * good.length]) {
      const text = `${name} must be ${good.length} bytes long; got ${length}`;
      expectError(() => call(new Uint8Array(length)), RangeError, 'INVALID_LENGTH', text);
    }
  });
});

test('a batch must be an array without holes', () => {
  for (const bad of [peer, new Set([peer]), undefined, { length: 0 }, Array(2)]) {
    expectError(() => x25519.sharedSecrets(secret, bad), TypeError, 'INVALID_TYPE', 'publicKeys');
  }
});

test("a batch is checked after the list's own code has run", () => {
  for (const [shrunk, name] of ['secretKey', 'publicKeys[0]'].entries()) {
    const keys = [secret, peer].map(
      () => new Uint8Array(new ArrayBuffer(32, { maxByteLength: 32 })),
    );
    keys[1].set(peer);
    const get = () => {
      keys[shrunk].buffer.resize(16);
      return peer;
    };
    const list = Object.defineProperty([keys[1]], 1, { get });
    expectError(() => x25519.sharedSecrets(keys[0], list), RangeError, 'INVALID_LENGTH', name);
  }
});

test('a batch may be longer than one native call takes', () => {
  const peers = seededKeys(2 * native.maxBatch + 1, 2).with(native.maxBatch, new Uint8Array(32));
  const single = (key, i) => (i === native.maxBatch ? null : hex(x25519.sharedSecret(secret, key)));
  const batch = x25519.sharedSecrets(secret, peers);
  expect(batch.map((shared) => shared && hex(shared))).toEqual(peers.map(single));
});

test('messages on both sides of the scratch limit agree with node:crypto', () => {
  const limit = request.message.length;
  for (const length of [0, limit - 1, limit, limit + 1, 3 * limit]) {
    const long = seededBytes(length + 1).subarray(1);
    const ours = ed25519.sign(pair, long);
    expect(hex(ours)).toBe(hex(crypto.sign(null, long, pair.toKeyObject())));
    expect(ed25519.verify(pair.publicKey, long, ours)).toBe(true);
    expect(ed25519.verify(pair.publicKey, long, signature)).toBe(false);
    expect(Buffer.compare(long, seededBytes(length + 1).subarray(1))).toBe(0);
  }
});

test('results are plain arrays with memory of their own', () => {
  const results = [
    x25519.publicKey(secret),
    x25519.sharedSecret(secret, peer),
    ...x25519.sharedSecrets(secret, [peer, peer]),
    x25519.keyPair(Buffer.from(secret)).secretKey,
    ed25519.publicKeyFromKeyObject(pair.toKeyObject()),
    pair.publicKey,
    signature,
  ];
  for (const result of results) {
    expect(Object.getPrototypeOf(result)).toBe(Uint8Array.prototype);
    expect(result.buffer.byteLength).toBe(result.length);
  }
});

test('no secret stays in the scratch area', () => {
  const secrets = [secret, message, x25519.sharedSecret(secret, peer)];
  const zeroKey = new Uint8Array(32);
  const failing = () => expect(() => x25519.sharedSecret(secret, zeroKey)).toThrow();
  for (const call of [
    ...entryPoints.map(
      ([, good, open]) =>
        () =>
          open(good),
    ),
    failing,
  ]) {
    scratch.fill(0);
    call();
    expect(secrets.filter((each) => Buffer.from(scratch).includes(each))).toEqual([]);
  }
});

test('the addon checks its own arguments', () => {
  const state = new ArrayBuffer(native.signingKeySize);
  const tooLong = request.message.length + 1;
  const outOfRange = [
    () => native.x25519SharedSecrets(native.maxBatch + 1),
    () => native.x25519SharedSecrets(-1),
    () => native.ed25519Expand(state, 8),
    () => native.ed25519Sign(state, 8, 0),
    () => native.ed25519Sign(state, 0, tooLong),
    () => native.ed25519Verify(tooLong),
    () => native.ed25519Verify(NaN),
  ];
  const wrongType = [
    () => native.x25519SharedSecrets(),
    () => native.ed25519Expand(),
    () => native.ed25519Sign(new SharedArrayBuffer(native.signingKeySize), 0, 0),
    () => native.ed25519Sign(state, 0, new Uint32Array(4)),
    () => native.ed25519Verify('message'),
  ];
  for (const call of outOfRange) expectError(call, RangeError, 'OUT_OF_RANGE');
  for (const call of wrongType) expectError(call, TypeError, 'INVALID_TYPE');
});

test('require() gives the same two exports', () => {
  const required = createRequire(import.meta.url)('hagane/curve25519');
  expect({ ...required }).toEqual({ ed25519, x25519 });
});
