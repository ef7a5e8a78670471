import { createCipheriv, createHash, hkdfSync } from 'node:crypto';
import { inspect } from 'node:util';
import { pkcs7, utf8 } from 'hagane/bytes';
import { x25519 } from 'hagane/curve25519';
import { Handshake } from 'hagane/noise';
import { decodePayloadV2, encodePayloadV2, WakuHandshake } from 'hagane/waku/noise';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes } from '../../support/bytes.js';
import { expectError } from '../../support/errors.js';
import {
  filled,
  finish,
  flipped,
  optionsFor,
  patterns,
  sourceOf,
  startParties,
  staticKeys,
} from './parties.js';

const create = (pattern, extra) => () => new WakuHandshake({ ...optionsFor(pattern)[0], ...extra });

// @waku/noise gives the same for these keys.
test.each([
  ['K1K1', 'plain', [291, 307, 274], '87eebe687d6629f9', '2f7293a9c9a8c661'],
  ['XK1', 'plain', [291, 307, 323], '17acce8f0fffbd0d', 'c9d8641a3b6abeaa'],
  ['XX', 'plain', [291, 356, 323], 'b7af99694793fe48', '2a6c897eeb8c9cb6'],
  ['XXpsk0', 'plain', [307, 356, 323], '98fd837d87c97b21', 'ac982158cd3a2a44'],
  ['K1K1', 'tagged', [307, 323, 290], 'da4ebe8528b1b053', '2e37ad275f80222c'],
  ['XK1', 'tagged', [307, 323, 339], 'b5cc86289b176228', 'de0d506d779e1799'],
  ['XX', 'tagged', [307, 372, 339], '2c67a0591061cb23', '3944cb7dddab5665'],
  ['XXpsk0', 'tagged', [323, 372, 339], 'f64f8e64cf6989bf', 'cfe407e557470862'],
])('%s in the %s format has its check values', (pattern, format, sizes, hashStart, frameEnd) => {
  const parties = startParties(pattern, format);
  const nametag = filled(6, format === 'tagged' ? 16 : 0);
  const random = sourceOf(2, 4);
  sizes.forEach((size, i) => {
    const wire = encodePayloadV2(parties[i % 2].step({ nametag, random }).message);
    expect([wire.length, wire[nametag.length]]).toEqual([size, 10 + patterns.indexOf(pattern)]);
    const message = decodePayloadV2(wire, { format });
    expect(parties[1 - (i % 2)].step({ message, nametag })).toEqual({ payload: new Uint8Array(0) });
  });
  const [sender, receiver] = finish(parties);
  expect(hex(sender.handshakeHash).slice(0, 16)).toBe(hashStart);
  expect([receiver, sender].map((end) => end.remoteStatic)).toEqual(
    staticKeys.map((pair) => pair.publicKey),
  );
  const frame = encodePayloadV2(sender.writeMessage(utf8('hi')));
  expect([frame.length, hex(frame).slice(-16)]).toEqual([274 + nametag.length, frameEnd]);
  expect(receiver.readMessage(decodePayloadV2(frame, { format })).payload).toEqual(utf8('hi'));
});

test.each([
  [247, 248],
  [248, 496],
  [100_000, 100_192],
])('a payload of %i bytes is padded to %i', (length, padded) => {
  const [initiator, responder] = startParties('XX');
  const { message } = initiator.step({ payload: seededBytes(length) });
  expect(message.body).toHaveLength(padded);
  expect(hex(responder.step({ message }).payload)).toBe(hex(seededBytes(length)));
});

test('steps have their turns, and one after the last does nothing', () => {
  const parties = startParties('XX');
  expectError(() => parties[1].step(), Error, 'NOISE_OUT_OF_TURN');
  expectError(() => parties[0].finalize(), Error, 'NOISE_OUT_OF_TURN');
  const { message } = parties[0].step();
  expectError(() => parties[1].step({ message, payload: filled(0) }), Error, 'NOISE_HANDSHAKE');
  expectError(
    () => parties[1].step({ message: encodePayloadV2(message) }),
    TypeError,
    'INVALID_TYPE',
  );
  parties[1].step({ message });
  const [{ handshakeHash }] = finish(parties);
  expect(parties[0].step()).toEqual({});
  expect(parties[0].handshakeHash).toEqual(handshakeHash);
  expectError(() => parties[0].finalize(), Error, 'NOISE_OUT_OF_TURN');
});

test('writing e replaces a pair that was given', () => {
  const ephemeralKey = x25519.keyPair();
  const { message } = create('XX', { ephemeralKey })().step({ random: sourceOf(2) });
  expect(message.keys).toEqual([x25519.publicKey(filled(2))]);
  expectError(() => ephemeralKey.secretKey, Error, 'CLEARED');
});

test('a pre-message s sets no key in a psk pattern, as in Noise', () => {
  const common = { staticKey: staticKeys[1] };
  const noise = new Handshake({
    ...common,
    protocol: 'Noise_NKpsk0_25519_ChaChaPoly_SHA256',
    psks: [filled(5)],
  });
  const pattern = { name: 'NKpsk0', protocolId: 99 };
  const waku = create('XK1', { pattern, psk: filled(5), format: 'plain' })();
  const { keys, body } = waku.step({ payload: utf8('hi') }).message;
  expect(noise.readMessage(Buffer.concat([...keys, body]))).toEqual(pkcs7.pad(utf8('hi'), 248));
});

test('an encrypted e is read where a cipher key exists', () => {
  const digest = (...parts) => createHash('sha256').update(Buffer.concat(parts)).digest();
  const derive = (salt, material) => Buffer.from(hkdfSync('sha256', material, salt, '', 96));
  const seal = (key, ad, plaintext) => {
    const cipher = createCipheriv('chacha20-poly1305', key, Buffer.alloc(12)).setAAD(ad);
    return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
  };
  const start = digest(Buffer.from('Noise_XXpsk0_25519_ChaChaPoly_SHA256'));
  const afterPsk = derive(start, filled(5));
  const h = digest(digest(start), afterPsk.subarray(32, 64));
  const { publicKey } = x25519.keyPair();
  const key = seal(afterPsk.subarray(64), h, publicKey);
  const afterKey = derive(afterPsk.subarray(0, 32), publicKey);
  const body = seal(afterKey.subarray(32, 64), digest(h, key), pkcs7.pad(utf8('hi'), 248));
  const message = { nametag: filled(0, 0), protocolId: 13, keys: [key], body };
  expect(startParties('XXpsk0', 'plain')[1].step({ message }).payload).toEqual(utf8('hi'));
});

describe('construction refuses', () => {
  const custom = (notation) => ({ pattern: { name: 'Custom', notation, protocolId: 99 } });
  const [ours, theirs] = staticKeys.map((pair) => pair.publicKey);

  test.each([
    ['a pattern without an id', 'XX', { pattern: 'NN' }, 'MALFORMED_HANDSHAKE'],
    ['a pre-message in another form', 'XX', custom('-> s, e ... -> ee'), 'MALFORMED_HANDSHAKE'],
    ['a DH in a pre-message', 'XX', custom('-> ee ... -> e'), 'MALFORMED_HANDSHAKE'],
    ['se without its keys', 'XX', custom('-> e; <- e, se'), 'MALFORMED_HANDSHAKE'],
    ['ss without its keys', 'XX', custom('-> e, ss'), 'MALFORMED_HANDSHAKE'],
    ['ee without its keys', 'XX', custom('-> e, ee'), 'PUBLIC_KEY'],
    ['es without its keys', 'XX', custom('-> e, es'), 'PUBLIC_KEY'],
    ['too few pre-message keys', 'K1K1', { preMessageKeys: [ours] }, 'HANDSHAKE'],
    ['too many pre-message keys', 'XX', { preMessageKeys: [theirs] }, 'HANDSHAKE'],
    ['an own key that differs', 'K1K1', { preMessageKeys: [theirs, ours] }, 'PUBLIC_KEY'],
    ['an encrypted pre-message key', 'XK1', { preMessageKeys: [filled(9, 48)] }, 'PUBLIC_KEY'],
    ['a missing static key', 'XX', { staticKey: undefined }, 'PUBLIC_KEY'],
    ['a missing psk', 'XXpsk0', { psk: undefined }, 'MISSING_KEY'],
    ['a psk that would not be used', 'XX', { psk: filled(5) }, 'UNUSED_KEY'],
  ])('%s', (_, pattern, extra, code) => {
    expectError(create(pattern, extra), Error, `NOISE_${code}`);
  });

  test('wrong sizes and formats', () => {
    expectError(create('XXpsk0', { psk: filled(5, 31) }), RangeError, 'INVALID_LENGTH');
    expectError(create('XX', { format: 'v2' }), RangeError, 'OUT_OF_RANGE');
    expectError(
      () => create('XX')().step({ nametag: filled(6, 15) }),
      RangeError,
      'INVALID_LENGTH',
    );
  });
});

test.each([
  [0, 'bad padding', ({ body }) => ({ body: flipped(body, 100) }), 'NOISE_PAYLOAD'],
  [0, 'flag 1 on e before any key', () => ({ keys: [filled(9, 48)] }), 'NOISE_PUBLIC_KEY'],
  [1, 'another nametag', ({ nametag }) => ({ nametag: flipped(nametag, 0) }), 'NOISE_NAMETAG'],
  [1, 'no nametag', () => ({ nametag: filled(0, 0) }), 'NOISE_NAMETAG'],
  [1, 'another protocol id', () => ({ protocolId: 11 }), 'NOISE_MALFORMED_HANDSHAKE'],
  [1, 'too few keys', ({ keys }) => ({ keys: [keys[0]] }), 'NOISE_HANDSHAKE'],
  [1, 'a surplus key', ({ keys }) => ({ keys: [...keys, filled(9)] }), 'NOISE_HANDSHAKE'],
  [1, 's in the clear', ({ keys }) => ({ keys: [keys[0], filled(9)] }), 'NOISE_PUBLIC_KEY'],
  [1, 'a changed s', ({ keys }) => ({ keys: [keys[0], flipped(keys[1], 0)] }), 'AUTH'],
  [1, 'a key of small order', ({ keys }) => ({ keys: [filled(0), keys[1]] }), 'SMALL_ORDER'],
  [2, 'a changed body', ({ body }) => ({ body: flipped(body, 0) }), 'AUTH'],
  [2, 'no room for a tag', () => ({ body: filled(0, 15) }), 'NOISE_PAYLOAD'],
])('message %i with %s is refused, and the real one still passes', (index, _, change, code) => {
  const parties = startParties('XX');
  for (let i = 0; i < 3; i++) {
    const reader = parties[1 - (i % 2)];
    const { message } = parties[i % 2].step();
    if (i === index) {
      const { handshakeHash, remoteStatic } = reader;
      expectError(() => reader.step({ message: { ...message, ...change(message) } }), Error, code);
      expect([reader.handshakeHash, reader.remoteStatic]).toEqual([handshakeHash, remoteStatic]);
    }
    reader.step({ message });
  }
  expect(parties[0].handshakeHash).toEqual(parties[1].handshakeHash);
});

test('clear ends all use, and nothing prints', () => {
  const handshake = create('XXpsk0')();
  expect(inspect(handshake) + JSON.stringify(handshake)).toBe('WakuHandshake {}{}');
  handshake.clear();
  expectError(() => handshake.step({ nametag: filled(6, 16) }), Error, 'CLEARED');
});
