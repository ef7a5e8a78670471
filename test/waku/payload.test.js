import { createCipheriv, createECDH, createHash, createHmac } from 'node:crypto';
import { utf8 } from 'hagane/bytes';
import * as waku from 'hagane/waku';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { signPlaintext } from '../../dist/waku/payload/plaintext.js';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const { decryptAsymmetric, decryptSymmetric, encryptAsymmetric, encryptSymmetric, publicKeyOf } =
  waku;
const filled = (byte, length = 32) => Buffer.alloc(length, byte);
const hello = utf8('hello');
const plaintext = Buffer.concat([unhex('0105'), hello, filled(0, 249)]);
const secretKey = filled(3);

/** Encrypts any plaintext with node:crypto, under the vectors' key and IV. */
function sealed(text) {
  const cipher = createCipheriv('aes-256-gcm', filled(1), filled(2, 12));
  return Buffer.concat([cipher.update(text), cipher.final(), cipher.getAuthTag(), filled(2, 12)]);
}

test('the symmetric vector', () => {
  expect(hex(sealed(plaintext))).toMatch(/^06d3a12c263baefd.{496}309c5c84c307d2a961a5399261cb0761/);
  expect(decryptSymmetric(sealed(plaintext), filled(1))).toStrictEqual({ payload: hello });
});

test('the ECIES vector', () => {
  const sha256 = (bytes) => createHash('sha256').update(bytes).digest();
  const sender = createECDH('secp256k1');
  sender.setPrivateKey(filled(4));
  const keys = sha256(
    Buffer.concat([unhex('00000001'), sender.computeSecret(publicKeyOf(secretKey))]),
  );
  const iv = filled(5, 16);
  const text = createCipheriv('aes-128-ctr', keys.subarray(0, 16), iv).update(plaintext);
  const tag = createHmac('sha256', sha256(keys.subarray(16)))
    .update(iv)
    .update(text)
    .digest();
  expect(hex(tag)).toBe('87ade0a2dcd0694653c6ce49b18f2571d878e3f608d64bfad29d257ebf754906');
  const encrypted = Buffer.concat([sender.getPublicKey(), iv, text, tag]);
  expect(decryptAsymmetric(encrypted, secretKey)).toStrictEqual({ payload: hello });
});

test('the signature vector, with v from 0 or from 27', () => {
  const signed = Buffer.concat([unhex('0505'), hello, filled(0, 184)]);
  const rs =
    '751997b9f28cf56b1f5a98020217bd1f830d15199cfa661e64eca779d492571c4fcdddc3535d6c20897d04e5b86a50b6a36334e22baa6f48caa8fb22b0350e4a';
  expect(hex(signPlaintext(signed, secretKey))).toBe(`${rs}01`);
  for (const v of ['01', '1c']) {
    const opened = decryptSymmetric(sealed(Buffer.concat([signed, unhex(rs + v)])), filled(1));
    expect(opened.signerPublicKey).toEqual(publicKeyOf(secretKey));
  }
});

test.each(['', '00', '02ff', '0105aa', '050161', `050161${'00'.repeat(65)}`])(
  'refuses plaintext %#',
  (text) => {
    expectError(
      () => decryptSymmetric(sealed(unhex(text)), filled(1)),
      RangeError,
      'INVALID_PAYLOAD',
    );
  },
);

describe.each([
  ['symmetric', encryptSymmetric, decryptSymmetric, secretKey, 28],
  ['ECIES', encryptAsymmetric, decryptAsymmetric, publicKeyOf(secretKey), 113],
])('%s', (_, encrypt, decrypt, key, overhead) => {
  test.each([
    [0, 256],
    [253, 256],
    [254, 512],
    [256, 512],
    [65_535, 65_792],
    [65_536, 65_792],
  ])('pads %i bytes to %i', (length, padded) => {
    const payload = seededBytes(length);
    const encrypted = encrypt(payload, key);
    expect(encrypted.length).toBe(padded + overhead);
    expect(hex(decrypt(encrypted, secretKey).payload)).toBe(hex(payload));
  });

  test('signs', () => {
    const signWith = waku.generateSecretKey();
    const encrypted = encrypt(hello, key, { signWith });
    expect(encrypted.length).toBe(256 + overhead);
    expect(decrypt(encrypted, secretKey)).toMatchObject({
      payload: hello,
      signerPublicKey: publicKeyOf(signWith),
    });
  });

  test('wipes its own copies of the payload', () => {
    // The copy into the frame and the copy out of it both go through `set`.
    const set = vi.spyOn(Uint8Array.prototype, 'set');
    onTestFinished(() => set.mockRestore());
    const secret = seededBytes(100);
    const { payload } = decrypt(encrypt(secret, key), secretKey);
    const touched = [...set.mock.contexts, ...set.mock.calls.map(([source]) => source)];
    const buffers = new Set(touched.filter(ArrayBuffer.isView).map(({ buffer }) => buffer));
    const holders = [...buffers].filter((buffer) => Buffer.from(buffer).includes(secret));
    expect(holders.filter((each) => each !== secret.buffer && each !== payload.buffer)).toEqual([]);
  });

  test('refuses another key, a change and a cut', () => {
    const encrypted = encrypt(hello, key);
    expectError(() => decrypt(encrypted, waku.generateSymmetricKey()), Error, 'AUTH');
    for (const at of [0, 10, 70, 200, encrypted.length - 1]) {
      expectError(() => decrypt(encrypted.with(at, encrypted[at] ^ 1), secretKey), Error, 'AUTH');
      expectError(() => decrypt(encrypted.subarray(0, at), secretKey), Error, 'AUTH');
    }
  });

  test('refuses bad arguments', () => {
    expectError(() => encrypt(hello, filled(1, 31)), RangeError, 'INVALID_LENGTH');
    expectError(() => encrypt(hello, key, { signWith: filled(0) }), RangeError, 'INVALID_KEY');
    expectError(() => encrypt(hello, key, { sign: secretKey }), TypeError, 'INVALID_OPTION');
    expectError(() => encrypt(hello, key, secretKey), TypeError, 'INVALID_TYPE');
    expectError(() => encrypt(new Uint8Array(2 ** 24), key), RangeError, 'INVALID_LENGTH');
  });
});
