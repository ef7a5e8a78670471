import { info } from 'hagane';
import { x25519 } from 'hagane/curve25519';
import sodium from 'libsodium-wrappers-sumo';
import { expect, test } from 'vitest';
import { tierFlags } from '../../scripts/build/project.js';
import { hex, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { describeVectors, readRecords, readVectors } from '../support/vectors.js';
import { around, p, seededKeys, toBytes } from './numbers.js';

await sodium.ready;

const [secretKey] = seededKeys(1, 1);
const withTopBit = (numbers) => numbers.flatMap((n) => [n, n + 2n ** 255n]);

// The u of each point of order 2, 4 or 8 on the curve or its twist, in every encoding.
const orderEight = [
  325606250916557431795983626356110631294008115727848805560023387167927233504n,
  39382357235489614581723060781553021112529911719440698176882885853963445705823n,
];
const smallOrder = withTopBit([0n, 1n, p - 1n, p, p + 1n, ...orderEight]).map(toBytes);
const edgeKeys = withTopBit(around([0n, p, ...orderEight], 18)).map(toBytes);

function sodiumSecret(ours, theirs) {
  try {
    return sodium.crypto_scalarmult(ours, theirs);
  } catch {
    return null;
  }
}

test('the kernels are the fastest that the CPU features allow', () => {
  const { cpu, kernels } = info();
  const built = (tier) => !tierFlags().includes(`HAGANE_NO_${tier}`);
  const ifma = built('INTRINSICS') && cpu.includes('ifma');
  const adx = built('INLINE_ASM') && ['bmi', 'adx', 'avx2'].every((name) => cpu.includes(name));
  const single = ifma ? 'ifma' : adx ? 'adx' : 'portable';
  expect(kernels).toMatchObject({
    x25519: single,
    'x25519.batch': ifma ? 'ifma-x8' : single,
    ed25519: single,
  });
});

test("RFC 7748's iteration, a thousand times", () => {
  let [k, u] = [toBytes(9n), toBytes(9n)];
  for (let i = 0; i < 1000; i++) [k, u] = [x25519.sharedSecret(k, u), k];
  expect(hex(k)).toBe('684cf59ba83309552800ef566f2f4d3c1c3887c49360e3875f2eb94d99532c51');
});

test('seeded keys agree with libsodium, on the curve and on its twist', () => {
  const peers = seededKeys(300, 3);
  seededKeys(300, 2).forEach((ours, i) => {
    expect(hex(x25519.publicKey(ours))).toBe(hex(sodium.crypto_scalarmult_base(ours)));
    expect(hex(x25519.sharedSecret(ours, peers[i]))).toBe(hex(sodiumSecret(ours, peers[i])));
  });
});

test('public keys agree with libsodium for every digit in every place', () => {
  for (let digit = 0; digit < 32; digit++) {
    const ours = toBytes(BigInt(`0b${digit.toString(2).padStart(5, '0').repeat(51)}`));
    expect(hex(x25519.publicKey(ours))).toBe(hex(sodium.crypto_scalarmult_base(ours)));
  }
});

test('clamping ignores five bits of the secret key, and leaves the array alone', () => {
  const [peer] = seededKeys(1, 4);
  const flipped = secretKey.with(0, secretKey[0] ^ 7).with(31, secretKey[31] ^ 0xc0);
  const before = hex(flipped);
  expect(x25519.publicKey(flipped)).toEqual(x25519.publicKey(secretKey));
  expect(x25519.sharedSecret(flipped, peer)).toEqual(x25519.sharedSecret(secretKey, peer));
  expect(hex(flipped)).toBe(before);
});

test('a public key is read without its top bit and modulo p', () => {
  for (const u of withTopBit([9n, p + 9n])) {
    expect(x25519.sharedSecret(secretKey, toBytes(u))).toEqual(x25519.publicKey(secretKey));
  }
});

test('a point of small order throws, or is null in a batch', () => {
  for (const key of smallOrder) {
    expect(sodiumSecret(secretKey, key)).toBeNull();
    expectError(() => x25519.sharedSecret(secretKey, key), Error, 'SMALL_ORDER');
  }
  expect(x25519.sharedSecrets(secretKey, smallOrder)).toEqual(smallOrder.map(() => null));
});

test('keys around 0, p and the small points agree with libsodium', () => {
  const expected = edgeKeys.map((key) => sodiumSecret(secretKey, key));
  expect(x25519.sharedSecrets(secretKey, edgeKeys)).toEqual(expected);
  expect(edgeKeys.map((key) => x25519.sharedSecrets(secretKey, [key])[0])).toEqual(expected);
});

test('a batch of any size agrees with libsodium, with a bad key in any place', () => {
  const peers = seededKeys(19, 5);
  const secrets = peers.map((key) => sodiumSecret(secretKey, key));
  for (let i = 0; i < peers.length; i++) {
    expect(x25519.sharedSecrets(secretKey, peers.slice(0, i))).toEqual(secrets.slice(0, i));
    const spoiled = peers.with(i, smallOrder[i % smallOrder.length]);
    expect(x25519.sharedSecrets(secretKey, spoiled)).toEqual(secrets.with(i, null));
  }
});

describeVectors('RFC 7748', () => {
  test('single products', () => {
    const records = readRecords('curve25519/x25519-rfc7748.txt');
    expect(records).toHaveLength(3);
    for (const { INPUT_SCALAR, INPUT_U, OUTPUT_U } of records) {
      const [ours, theirs] = [INPUT_SCALAR, INPUT_U].map(unhex);
      expect(hex(x25519.sharedSecret(ours, theirs))).toBe(OUTPUT_U);
      const batch = x25519.sharedSecrets(ours, Array(8).fill(theirs));
      expect(batch.map(hex)).toEqual(Array(8).fill(OUTPUT_U));
    }
  });

  test('the key exchange', () => {
    const { exchange } = JSON.parse(readVectors('curve25519/x25519-rfc7748-more.json'));
    const alice = x25519.keyPair(unhex(exchange.alicePrivate));
    const bob = x25519.keyPair(unhex(exchange.bobPrivate));
    expect(hex(alice.publicKey)).toBe(exchange.alicePublic);
    expect(hex(bob.publicKey)).toBe(exchange.bobPublic);
    expect(hex(x25519.sharedSecret(alice.secretKey, bob.publicKey))).toBe(exchange.shared);
    expect(hex(x25519.sharedSecret(bob.secretKey, alice.publicKey))).toBe(exchange.shared);
  });
});
