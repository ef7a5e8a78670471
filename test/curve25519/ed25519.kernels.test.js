import { createHash } from 'node:crypto';
import { ED25519_TORSION_SUBGROUP, ed25519 as noble } from '@noble/curves/ed25519.js';
import { ed25519 } from 'hagane/curve25519';
import sodium from 'libsodium-wrappers-sumo';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import { describeVectors, readVectors } from '../support/vectors.js';
import { around, order, p, seededKeys, toBytes, toNumber } from './numbers.js';

await sodium.ready;

/** Our verdict, after asserting that it is libsodium's. */
function verdict(publicKey, message, signature) {
  const ours = ed25519.verify(publicKey, message, signature);
  const theirs = sodium.crypto_sign_verify_detached(signature, message, publicKey);
  expect(ours, [publicKey, message, signature].map(hex).join(' ')).toBe(theirs);
  return ours;
}

test('seeded keys and signatures agree with libsodium', () => {
  seededKeys(270, 1).forEach((seed, length) => {
    const message = seededBytes(length, length);
    const pair = ed25519.keyPair(seed);
    const { publicKey, privateKey } = sodium.crypto_sign_seed_keypair(seed);
    const signature = ed25519.sign(pair, message);
    expect(hex(pair.publicKey)).toBe(hex(publicKey));
    expect(hex(signature)).toBe(hex(sodium.crypto_sign_detached(message, privateKey)));
    expect(ed25519.verify(publicKey, message, signature)).toBe(true);
  });
});

test('a change of any one bit is refused', () => {
  const pair = ed25519.keyPair(seededBytes(32));
  const message = seededBytes(4);
  const all = Uint8Array.of(...pair.publicKey, ...message, ...ed25519.sign(pair, message));
  const verify = (bytes) =>
    ed25519.verify(bytes.slice(0, 32), bytes.slice(32, 36), bytes.slice(36));
  expect(verify(all)).toBe(true);
  for (let bit = 0; bit < 8 * all.length; bit++) {
    expect(verify(all.with(bit >> 3, all[bit >> 3] ^ (1 << (bit & 7)))), `bit ${bit}`).toBe(false);
  }
});

describe('verify accepts what libsodium accepts', () => {
  const { Point } = noble;
  const torsion = ED25519_TORSION_SUBGROUP.map((encoded) => Point.fromHex(encoded));
  const [a, r] = seededKeys(2, 2).map((bytes) => toNumber(bytes) % order);
  const [keyPoint, noncePoint] = [a, r].map((scalar) => Point.BASE.multiply(scalar));
  const messages = Array.from({ length: 100 }, (_, i) => Uint8Array.of(i));

  /** Signs as if the encodings A and R were the multiples `secret` and `nonce` of the base. */
  function craft(A, secret, R, nonce, message) {
    const h = toNumber(createHash('sha512').update(R).update(A).update(message).digest()) % order;
    return { h, signature: Uint8Array.of(...R, ...toBytes((nonce + h * secret) % order)) };
  }

  // With either sign bit, and with y + p where that fits.
  const smallYs = new Set(torsion.map((point) => point.y));
  const smallEncodings = [...smallYs, p, p + 1n].flatMap((y) => [y, y + 2n ** 255n]).map(toBytes);

  test('an S of L or more is false', () => {
    const A = keyPoint.toBytes();
    const { signature } = craft(A, a, noncePoint.toBytes(), r, messages[0]);
    const withS = (s) => Uint8Array.of(...signature.subarray(0, 32), ...toBytes(s));
    const s = toNumber(signature.subarray(32));
    expect(verdict(A, messages[0], withS(s))).toBe(true);
    for (let other = s + order; other < 2n ** 256n; other += order) {
      expect(verdict(A, messages[0], withS(other))).toBe(false);
    }
    for (const edge of around([0n, order, 2n ** 252n])) {
      expect(verdict(A, messages[0], withS(edge))).toBe(false);
    }
  });

  test('a public key of small order is false, even where the equation holds', () => {
    for (const A of smallEncodings) {
      const crafted = messages.map((message) => craft(A, 0n, noncePoint.toBytes(), r, message));
      const holding = crafted.findIndex(({ h }) => h % 8n === 0n);
      expect(verdict(A, messages[holding], crafted[holding].signature)).toBe(false);
    }
  });

  test('an R of small order is false, even where the equation holds', () => {
    const generator = torsion.find((point) => !point.double().double().is0());
    const A = keyPoint.add(generator).toBytes();
    for (const R of smallEncodings) {
      // Each h mod 8 gives another small point, so one of these meets R.
      const byResidue = new Map();
      for (let i = 0; byResidue.size < 8; i++) {
        const message = Uint8Array.of(i);
        const { h, signature } = craft(A, a, R, 0n, message);
        byResidue.set(h % 8n, [message, signature]);
      }
      for (const each of byResidue.values()) expect(verdict(A, ...each)).toBe(false);
    }
  });

  test('with points of mixed order, the equation must hold without the cofactor', () => {
    const counts = { true: 0, false: 0 };
    for (const inKey of torsion) {
      for (const inNonce of torsion) {
        const [A, R] = [keyPoint.add(inKey).toBytes(), noncePoint.add(inNonce).toBytes()];
        for (const message of messages.slice(0, 3)) {
          const { h, signature } = craft(A, a, R, r, message);
          const holds = inNonce.add(inKey.multiplyUnsafe(h % 8n)).is0();
          expect(verdict(A, message, signature)).toBe(holds);
          counts[holds]++;
        }
      }
    }
    expect(Math.min(counts.true, counts.false)).toBeGreaterThan(10);
  });

  test('a y of p or more, or of no point, is false', () => {
    const [A, R] = [keyPoint.toBytes(), noncePoint.toBytes()];
    const [message] = messages;
    for (const odd of around([0n, p], 18).flatMap((y) => [y, y + 2n ** 255n].map(toBytes))) {
      expect(verdict(odd, message, craft(odd, a, R, r, message).signature)).toBe(false);
      expect(verdict(A, message, craft(A, a, odd, r, message).signature)).toBe(false);
    }
  });
});

describeVectors("the Ed25519 authors' list", () => {
  test('1,024 signatures', () => {
    const lines = readVectors('curve25519/ed25519-sign.input').trim().split('\n');
    expect(lines).toHaveLength(1024);
    for (const line of lines) {
      const [secret, publicKey, message, signed] = line.split(':');
      const pair = ed25519.keyPair(unhex(secret.slice(0, 64)));
      const signature = ed25519.sign(pair, unhex(message));
      expect(hex(pair.publicKey)).toBe(publicKey);
      expect(hex(signature) + message).toBe(signed);
      expect(ed25519.verify(pair.publicKey, unhex(message), signature)).toBe(true);
    }
  });
});
