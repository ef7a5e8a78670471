import fc from 'fast-check';
import { utf8 } from 'hagane/bytes';
import * as waku from 'hagane/waku';
import { expect, test } from 'vitest';
import { detachedBytes, hex, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const { decodeMessage, encodeMessage, Envelope, messageHash, validateMessage } = waku;
const timestamp = 1681964442000000000n;
const small = { payload: utf8('hi'), contentTopic: '/a/1/b/c', timestamp };
const smallHex = '0a02686912082f612f312f622f63508090fca3f4efc4d72e';
const pubsubTopic = '/waku/2/default-waku/proto';
const vector = {
  payload: unhex('010203045445535405060708'),
  contentTopic: '/waku/2/default-content/proto',
  timestamp,
};
const meta = unhex('73757065722d736563726574');

test('encodes the known example, and decodes into memory of its own', () => {
  expect(hex(encodeMessage(small))).toBe(smallHex);
  const bytes = Buffer.from(smallHex, 'hex');
  const decoded = decodeMessage(bytes);
  bytes.fill(0);
  expect(decoded).toStrictEqual(small);
});

test('writes the fields that nwaku demands, and reads its empty ones as absent', () => {
  expect(hex(encodeMessage({ payload: new ArrayBuffer(0), contentTopic: '' }))).toBe('0a001200');
  expect(decodeMessage(unhex(`${smallHex}5a00aa0100a00601`))).toStrictEqual(small);
});

test('messages without a payload share no memory that a reader could transfer', () => {
  const receive = () => Envelope.around(pubsubTopic, unhex('120178')).message.payload;
  const { buffer } = receive();
  structuredClone(buffer, { transfer: [buffer] });
  expect(receive()).toEqual(new Uint8Array(0));
});

test('any message comes back as it went', () => {
  const bytes = fc.uint8Array({ minLength: 1, maxLength: 300 });
  const messages = fc.record(
    {
      payload: bytes,
      contentTopic: fc.string({ unit: 'binary' }).map((text) => `\ufeff${text}`),
      version: fc.nat(2 ** 32 - 1),
      timestamp: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      meta: bytes,
      ephemeral: fc.boolean(),
      rateLimitProof: bytes,
    },
    { requiredKeys: ['payload', 'contentTopic'] },
  );
  fc.assert(
    fc.property(messages, (sent) => void expect(decodeMessage(encodeMessage(sent))).toEqual(sent)),
  );
});

test.each(['0a05ff', '50ff', '18', '0801', '1201ff', '00', '0f', '23'.repeat(1000)])(
  'refuses bytes %#',
  (bytes) => {
    expectError(() => decodeMessage(unhex(bytes)), TypeError, 'INVALID_PROTOBUF');
  },
);

test.each([
  [{ meta }, '64cce733fed134e83da02b02c6f689814872b1a0ac97ea56b76095c3c72bfe05'],
  [
    { meta: Uint8Array.from({ length: 64 }, (_, i) => i) },
    '7158b6498753313368b9af8f6e0a0a05104f68f972981da42a43bc53fb0c1b27',
  ],
  [{}, 'a2554498b31f5bcdfcbf7fa58ad1c2d45f0254f3f8110a85588ec3cf10720fd8'],
  [
    { meta, payload: new Uint8Array(0) },
    '483ea950cb63f9b9d6926b262bb36194d3f40a0463ce8446228350bd44e96de4',
  ],
  [{ timestamp: undefined }, /^c48c6ee8.{52}5651$/],
])('hash vector %#', (change, expected) => {
  expect(messageHash(pubsubTopic, { ...vector, ...change }).toHex()).toMatch(expected);
});

test('an envelope has the hash, the bytes and the legacy index', () => {
  const { hash, bytes, index } = new Envelope(pubsubTopic, vector, 5n);
  expect(hash).toEqual(messageHash(pubsubTopic, vector));
  expect(bytes).toEqual(encodeMessage(vector));
  expect(index).toMatchObject({ receiverTime: 5n, senderTime: timestamp, pubsubTopic });
  expect(hex(index.digest)).toBe(
    '0e939d1e4ef59aa61cbacd68d97fb05de45f89f9c81cf5c6e9fc8d06072a13c6',
  );
});

test('validity ends exactly at the limits', () => {
  const sized = (length) => ({ payload: new Uint8Array(length - 7), contentTopic: 'x' });
  expect(encodeMessage(sized(153_600)).length).toBe(waku.maxMessageSize);
  validateMessage(sized(153_600));
  validateMessage(sized(153_601), { maxSize: 153_601 });
  validateMessage({ ...small, meta: new Uint8Array(64) });
  expectError(() => validateMessage(sized(153_601)), RangeError, 'MESSAGE_TOO_LARGE');
  expectError(() => validateMessage(small, { maxMsgSize: 1 }), TypeError, 'INVALID_OPTION');
  for (const change of [
    { payload: utf8('') },
    { contentTopic: '' },
    { meta: new Uint8Array(65) },
  ]) {
    const fault = Object.keys(change)[0];
    expectError(
      () => validateMessage({ ...small, ...change }),
      RangeError,
      'INVALID_MESSAGE',
      fault,
    );
  }
});

test.each(
  [
    [{ payload: 'hi' }, TypeError, 'INVALID_TYPE'],
    [{ payload: detachedBytes() }, TypeError, 'DETACHED'],
    [{ timestamp: 1 }, TypeError, 'INVALID_TYPE'],
    [{ timestamp: 2n ** 63n }, RangeError, 'OUT_OF_RANGE'],
    [{ version: -1 }, RangeError, 'OUT_OF_RANGE'],
    [{ ephemeral: 1 }, TypeError, 'INVALID_TYPE'],
  ].map((row) => [Object.keys(row[0])[0], () => row]),
)('names a bad %s', (field, row) => {
  const [change, kind, code] = row();
  expectError(() => encodeMessage({ ...small, ...change }), kind, code, field);
});

test('request ids and protocol matchers', () => {
  expect(waku.generateRequestId()).toMatch(/^[0-9a-f]{64}$/);
  expect(waku.generateRequestId()).not.toBe(waku.generateRequestId());
  const ids = ['/a/2', '/a/2-beta', '/b'];
  expect(ids.filter(waku.matchProtocol('/a/2'))).toEqual(['/a/2']);
  expect(ids.filter(waku.matchProtocolPrefix('/a/2'))).toEqual(['/a/2', '/a/2-beta']);
});
