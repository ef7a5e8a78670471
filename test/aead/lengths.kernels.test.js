// Every way through the kernels' loops, against independent implementations.
import { createCipheriv } from 'node:crypto';
import { info } from 'hagane';
import { describe, expect, test } from 'vitest';
import { nativeAead } from '../../dist/native/aead.js';
import { tierFlags } from '../../scripts/build/project.js';
import { seededBytes, unhex } from '../support/bytes.js';
import { ciphers, expectBytes } from './oracles.js';

const KiB = 1024;
const pool = seededBytes(4200 * KiB);
const take = (length, seed) => pool.subarray(seed % 4099, (seed % 4099) + length);

const GUARD = 0xa5;

/** Seals at a varying alignment, then opens in place, and checks the bytes on either side. */
function check({ aead, oracles }, length, aadLength, seed) {
  const key = take(aead.keyLength, seed * 3);
  const nonce = take(aead.nonceLength, seed * 5);
  const aad = take(aadLength, seed * 7);
  const plaintext = take(length, seed * 11);
  const label = `${length} bytes with ${aadLength} of associated data`;

  const start = 1 + (seed % 67);
  const memory = Buffer.allocUnsafe(start + length + 16 + 64).fill(GUARD);
  const wanted = Buffer.from(memory);
  const sealed = memory.subarray(start, start + length + 16);

  const cipher = aead(key);
  cipher.sealInto(memory.subarray(start), nonce, plaintext, aad);
  for (const oracle of oracles) {
    wanted.set(oracle(key, nonce, plaintext, aad), start);
    expectBytes(memory, wanted, `sealing ${label}`);
  }
  expectBytes(cipher.open(nonce, sealed, aad), plaintext, `opening ${label} apart`);
  cipher.openInto(sealed, nonce, sealed, aad);
  wanted.set(plaintext, start);
  expectBytes(memory, wanted, `opening ${label}`);
}

describe.each(ciphers)('$name', (cipher) => {
  // ChaCha20 takes a head of up to 1,984 bytes, then strides of up to 2,048. GCM's are 512.
  const longest = cipher.name.startsWith('aes') ? 3 * 512 + 130 : 1984 + 2 * 2048 + 130;

  test(`every length to ${longest}`, () => {
    for (let length = 0; length <= longest; length++) check(cipher, length, length % 37, length);
  });

  test('every length of associated data to 1,300', () => {
    for (let length = 0; length <= 1300; length++) check(cipher, length % 41, length, length);
  });

  test('ciphertext and associated data of all ones, which make the largest carries', () => {
    const { aead, oracles, key, nonce } = cipher;
    for (let length = 16; length < 6000; length += 112) {
      const ones = new Uint8Array(length).fill(0xff);
      const plaintext = oracles[0](key, nonce, ones).subarray(0, length);
      const sealed = aead(key).seal(nonce, plaintext, ones);
      expectBytes(sealed.subarray(0, length), ones);
      expectBytes(sealed, oracles[0](key, nonce, plaintext, ones), `${length} bytes`);
    }
  });

  test('counters that carry into their second and third bytes, and the edges of pieces', () => {
    const block = cipher.name.startsWith('aes') ? 16 : 64;
    const heads = [-1, 0, 1983, 1984];
    const lengths = [256 * block + 100, 65536 * block + 100, ...heads.map((n) => 64 * KiB + n + 1)];
    for (const length of lengths) check(cipher, length, 70 * KiB + 3, length);
  });
});

test.each([16, 32])('AES-CTR with a %i-byte key carries through all 128 bits', (keyLength) => {
  const key = take(keyLength, 1);
  for (let ones = 0; ones <= 15; ones++) {
    for (const last of ['ff', 'fd', 'd7']) {
      const counter = unhex('5a'.repeat(15 - ones) + 'ff'.repeat(ones) + last);
      for (const length of [0, 1, 16, 49, 511, 1700]) {
        const text = take(length, ones).slice();
        const expected = createCipheriv(`aes-${keyLength * 8}-ctr`, key, counter).update(text);
        nativeAead.aesCtr(text, key, counter);
        expectBytes(text, expected, `${length} bytes from a counter with ${ones} full bytes`);
      }
    }
  }
});

test('the kernels are the best that the features allow', () => {
  const { cpu, kernels } = info();
  const best = (choices) =>
    Object.keys(choices).find((name) => choices[name].every((feature) => cpu.includes(feature)));
  const expected = {
    chacha20: best({
      avx512: ['avx512'],
      avx2: ['avx2'],
      'sse4.1': ['sse4.1'],
      neon: ['neon'],
      portable: [],
    }),
    poly1305: best({ ifma: ['ifma'], avx2: ['avx2'], portable: [] }),
    aes_gcm: best({
      'vaes-avx512': ['avx512', 'vaes', 'vpclmul'],
      'vaes-avx2': ['vaes', 'vpclmul'],
      'aes-ni': ['aes', 'pclmul'],
      armv8: ['aes', 'pmull'],
      portable: [],
    }),
  };
  // A build without intrinsics detects features, but has no AEAD kernels for them.
  const withoutIntrinsics = tierFlags().includes('HAGANE_NO_INTRINSICS');
  for (const name of Object.keys(expected)) {
    expect(kernels[name]).toBe(withoutIntrinsics ? 'portable' : expected[name]);
  }
});
