import { aes128gcm, aes256gcm, chacha20poly1305, xchacha20poly1305 } from 'hagane/aead';
import { expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { describeVectors, readRecords } from '../support/vectors.js';

/** Hex, or ASCII in double quotes. */
const parse = (text) => (text.startsWith('"') ? Buffer.from(text.slice(1, -1)) : unhex(text));

function check(aead, { key, nonce, aad, plaintext, ciphertext, tag, fails }) {
  const cipher = aead(parse(key));
  const sealed = Buffer.concat([parse(ciphertext), parse(tag)]);
  const open = () => cipher.open(parse(nonce), sealed, parse(aad));
  if (fails) return expectError(open, Error, 'AUTH');
  expect(hex(open())).toBe(hex(parse(plaintext)));
  expect(hex(cipher.seal(parse(nonce), parse(plaintext), parse(aad)))).toBe(hex(sealed));
}

describeVectors('public AEAD vectors', () => {
  test.each([
    ['chacha20poly1305-boringssl.txt', chacha20poly1305, 66],
    ['xchacha20poly1305-boringssl.txt', xchacha20poly1305, 52],
    ['xchacha20poly1305-draft03.txt', xchacha20poly1305, 1],
  ])('%s', (file, aead, count) => {
    const records = readRecords(`aead/${file}`);
    expect(records).toHaveLength(count);
    for (const { KEY: key, NONCE: nonce, AD: aad, IN, CT, TAG: tag } of records) {
      check(aead, { key, nonce, aad, plaintext: IN, ciphertext: CT, tag });
    }
  });

  test('chacha20poly1305-openssl.txt', () => {
    const records = readRecords('aead/chacha20poly1305-openssl.txt');
    expect(records).toHaveLength(5);
    for (const { Key: key, IV: nonce, AAD: aad, Tag: tag, ...texts } of records) {
      const { Plaintext: plaintext, Ciphertext: ciphertext, Result: fails } = texts;
      check(chacha20poly1305, { key, nonce, aad, plaintext, ciphertext, tag, fails });
    }
  });

  test.each([
    ['gcmEncryptExtIV128.rsp', aes128gcm],
    ['gcmDecrypt128.rsp', aes128gcm],
    ['gcmEncryptExtIV256.rsp', aes256gcm],
    ['gcmDecrypt256.rsp', aes256gcm],
  ])('%s', (file, aead) => {
    const records = readRecords(`aead/${file}`).filter(
      ({ IVlen, Taglen }) => IVlen === '96' && Taglen === '128',
    );
    expect(records).toHaveLength(375);
    for (const { Key: key, IV: nonce, AAD: aad, PT, CT, Tag: tag, FAIL } of records) {
      check(aead, { key, nonce, aad, plaintext: PT, ciphertext: CT, tag, fails: FAIL });
    }
  });
});
