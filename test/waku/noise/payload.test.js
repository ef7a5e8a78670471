import { createDecipheriv } from 'node:crypto';
import fc from 'fast-check';
import { decodeMessage, encodeMessage } from 'hagane/waku';
import {
  decodePayloadV2,
  encodePayloadV2,
  fromWakuMessage,
  openPayloadV2,
  sealPayloadV2,
  toWakuMessage,
} from 'hagane/waku/noise';
import { expect, test } from 'vitest';
import { hex, seededBytes, unhex } from '../../support/bytes.js';
import { expectError } from '../../support/errors.js';
import { filled, flipped } from './parties.js';

const message = {
  nametag: filled(6, 16),
  protocolId: 12,
  keys: [filled(1), filled(2, 48)],
  body: filled(3, 258),
};
const plainHex =
  `0c52 00${'01'.repeat(32)} 01${'02'.repeat(48)} 0201000000000000 ${'03'.repeat(258)}`.replaceAll(
    ' ',
    '',
  );
const wire = unhex('06'.repeat(16) + plainHex);

test('both formats have the specified layout', () => {
  const plain = { ...message, nametag: filled(0, 0) };
  expect(encodePayloadV2(message)).toEqual(wire);
  expect(hex(encodePayloadV2(plain))).toBe(plainHex);
  expect(decodePayloadV2(wire)).toEqual(message);
  expect(decodePayloadV2(unhex(plainHex), { format: 'plain' })).toEqual(plain);
});

test('a decoded message has memory of its own', () => {
  const input = Buffer.from(wire);
  const decoded = decodePayloadV2(input);
  input.fill(0);
  expect(decoded).toEqual(message);
});

test('truncation, trailing bytes and wrong lengths are refused', () => {
  const refuses = (bytes, code = 'NOISE_PAYLOAD') =>
    expectError(() => decodePayloadV2(bytes), Error, code);
  for (let length = 0; length < wire.length; length++) refuses(wire.subarray(0, length));
  refuses(Buffer.concat([wire, Buffer.of(0)]));
  for (let at = 100; at < 108; at++) refuses(flipped(wire, at));
  refuses(wire.with(18, 2), 'NOISE_PUBLIC_KEY');
  refuses(unhex(`${'06'.repeat(16)}0c020001${'00'.repeat(8)}`));
  refuses(unhex(plainHex));
});

test('whatever decodes encodes to the same bytes', () => {
  const property = fc.property(fc.nat(110), fc.nat(255), (at, byte) => {
    const changed = wire.with(at, byte);
    let decoded;
    try {
      decoded = decodePayloadV2(changed);
    } catch (error) {
      return /^ERR_HAGANE_NOISE_(PAYLOAD|PUBLIC_KEY)$/.test(error.code);
    }
    return hex(encodePayloadV2(decoded)) === hex(changed);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('fields that the wire cannot carry are refused', () => {
  const encode = (change) => () => encodePayloadV2({ ...message, ...change });
  expect(encode({ keys: Array(7).fill(filled(1)) })()[17]).toBe(231);
  expectError(encode({ keys: Array(8).fill(filled(1)) }), Error, 'NOISE_PAYLOAD', /255/);
  expectError(encode({ keys: [filled(1, 33)] }), Error, 'NOISE_PUBLIC_KEY');
  expectError(encode({ nametag: filled(6, 8) }), RangeError, 'INVALID_LENGTH');
  expectError(encode({ protocolId: 256 }), RangeError, 'OUT_OF_RANGE');
  expectError(encode({ body: new Uint8Array(2 ** 26 + 1) }), RangeError, 'INVALID_LENGTH');
  expectError(encode({ body: 'text' }), TypeError, 'INVALID_TYPE');
});

test('it travels in a WakuMessage of version 2', () => {
  const contentTopic = '/app/1/chat/proto';
  const received = decodeMessage(encodeMessage(toWakuMessage(message, contentTopic)));
  expect(received).toEqual({ payload: wire, contentTopic, version: 2 });
  expect(fromWakuMessage(received)).toEqual(message);
  for (const version of [undefined, 1]) {
    expectError(() => fromWakuMessage({ ...received, version }), Error, 'NOISE_PAYLOAD', /version/);
  }
});

test.each(['tagged', 'plain'])('protocol id 30 is nonce, ciphertext and tag (%s)', (format) => {
  const [key, plaintext, ad] = [32, 100, 5].map((length) => seededBytes(length, length));
  const sealed = decodePayloadV2(encodePayloadV2(sealPayloadV2(key, plaintext, { format, ad })), {
    format,
  });
  const { protocolId, keys, body } = sealed;
  expect([protocolId, keys]).toEqual([30, []]);
  const decipher = createDecipheriv('chacha20-poly1305', key, body.subarray(0, 12));
  decipher.setAAD(ad).setAuthTag(body.subarray(-16));
  expect(hex(decipher.update(body.subarray(12, -16))) + hex(decipher.final())).toBe(hex(plaintext));
  expect(sealPayloadV2(key, plaintext, { ad }).body).not.toEqual(body);

  const open = (change) => () => openPayloadV2(key, { ...sealed, ...change }, { ad });
  expect(open()()).toEqual(plaintext);
  expectError(() => openPayloadV2(key, sealed), Error, 'AUTH');
  expectError(open({ protocolId: 0 }), Error, 'NOISE_PAYLOAD');
  expectError(open({ body: body.subarray(0, 27) }), RangeError, 'NOISE_SHORT_MESSAGE');
});
