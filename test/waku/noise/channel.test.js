import { createHash, hkdfSync } from 'node:crypto';
import fc from 'fast-check';
import { Handshake } from 'hagane/noise';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes } from '../../support/bytes.js';
import { expectError } from '../../support/errors.js';
import { filled, finish, flipped, startParties, staticKeys } from './parties.js';

const numbered = (number) => Uint8Array.of(number >> 8, number);
const delivered = (number, lost = 0) => ({
  discarded: false,
  payload: numbered(number),
  sequence: BigInt(number),
  lost,
});
const discarded = (reason) => ({ discarded: true, reason });

function conversation(count, format, options) {
  const [sender, receiver] = finish(startParties('XX', format), options);
  const sent = Array.from({ length: count }, (_, i) => sender.writeMessage(numbered(i)));
  return { sender, receiver, sent, read: (i) => receiver.readMessage(sent[i]) };
}

describe.each(['tagged', 'plain'])('in the %s format', (format) => {
  test.each([0, 247, 248, 150_000])('%i bytes pass in both directions', (length) => {
    const channels = finish(startParties('XX', format));
    for (const [from, to] of [channels, channels.toReversed()]) {
      const { payload } = to.readMessage(from.writeMessage(seededBytes(length)));
      expect(hex(payload)).toBe(hex(seededBytes(length)));
    }
  });

  test.each([
    ['authentication', ({ body }) => ({ body: flipped(body, 0) })],
    ['protocol-id', () => ({ protocolId: 12 })],
    ['malformed', () => ({ body: filled(0, 15) })],
    ['malformed', () => ({ keys: [filled(9)] })],
    ['nametag', () => ({ nametag: filled(9, 16) })],
  ])('a discard for %s leaves the channel as it was', (reason, change) => {
    const { receiver, sent, read } = conversation(2, format);
    expect(receiver.readMessage({ ...sent[0], ...change(sent[0]) })).toEqual(discarded(reason));
    expect([read(0), read(1)]).toEqual([delivered(0), delivered(1)]);
  });

  test('replays and our own messages are discarded', () => {
    const { sender, sent, read } = conversation(1, format);
    const reason = format === 'tagged' ? 'nametag' : 'authentication';
    expect([read(0), read(0)]).toEqual([delivered(0), discarded(reason)]);
    expect(sender.readMessage(sent[0])).toEqual(discarded(reason));
  });

  test('skip passes over lost messages for good', () => {
    const { receiver, read } = conversation(201, format);
    expect(read(200).discarded).toBe(true);
    receiver.skip(200);
    expect(read(200)).toEqual(delivered(200));
    expect(read(3).discarded).toBe(true);
    for (const count of [-1, 0.5, NaN, 2n ** 64n]) {
      expectError(() => receiver.skip(count), RangeError, 'OUT_OF_RANGE');
    }
  });

  test('an exhausted nonce ends both directions', () => {
    const { receiver, read } = conversation(1, format);
    receiver.skip(2n ** 64n - 1n);
    expectError(() => read(0), Error, 'NOISE_NONCE_EXHAUSTED');
    expectError(() => receiver.writeMessage(filled(0)), Error, 'NOISE_NONCE_EXHAUSTED');
  });
});

test('nametags follow from the handshake hash', () => {
  const { sender, receiver, sent } = conversation(300);
  const secrets = Buffer.from(hkdfSync('sha256', '', sender.handshakeHash, '', 64));
  const nametag = (at, counter) =>
    createHash('sha256')
      .update(secrets.subarray(at, at + 32))
      .update(Buffer.from(counter, 'hex'))
      .digest('hex')
      .slice(0, 32);
  expect(hex(sent[258].nametag)).toBe(nametag(32, '0201000000000000'));
  expect(hex(receiver.writeMessage(filled(0)).nametag)).toBe(nametag(0, '0000000000000000'));
});

test('a message may come 49 early, and those it overtook later', () => {
  const { read } = conversation(51);
  expect(read(50)).toEqual(discarded('nametag'));
  expect([read(49), read(7), read(50)]).toEqual([delivered(49, 49), delivered(7), delivered(50)]);
  expect(read(7)).toEqual(discarded('nametag'));
});

test('a forgery under a later nametag does not move the window', () => {
  const { receiver, sent, read } = conversation(51);
  expect(receiver.readMessage({ ...sent[49], body: sent[48].body })).toEqual(
    discarded('authentication'),
  );
  expect([read(50), read(0)]).toEqual([discarded('nametag'), delivered(0)]);
});

test('the latest 1,000 overtaken messages are awaited', () => {
  const { read } = conversation(1050);
  for (let i = 49; i < 1050; i += 50) expect(read(i)).toEqual(delivered(i, 49));
  expect([read(28), read(29)]).toEqual([discarded('nametag'), delivered(29)]);
});

test('any loss, order and repetition within the window delivers each message once', () => {
  const property = fc.property(fc.array(fc.nat(49), { maxLength: 80 }), (order) => {
    const { read } = conversation(50);
    const payloads = order
      .map(read)
      .flatMap((result) => (result.discarded ? [] : [result.payload]));
    expect(payloads).toEqual([...new Set(order)].map(numbered));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('inOrder reports a gap, and leaves the choice to the caller', () => {
  const { receiver, read } = conversation(4, 'tagged', { inOrder: true });
  expect(read(3)).toEqual({ ...discarded('messages-lost'), lost: 3 });
  expect(read(0)).toEqual(delivered(0));
  receiver.skip(read(3).lost);
  expect([read(3), read(1)]).toEqual([delivered(3), discarded('nametag')]);
});

test('a genuine message with bad padding is discarded, and counts', () => {
  const protocol = 'Noise_XX_25519_ChaChaPoly_SHA256';
  const noise = new Handshake({ protocol, initiator: true, staticKey: staticKeys[0] });
  const [, waku] = startParties('XX', 'plain');
  const wrap = (protocolId, bytes, keyLength) => ({
    nametag: filled(0, 0),
    protocolId,
    keys: keyLength ? [bytes.subarray(0, keyLength)] : [],
    body: bytes.subarray(keyLength),
  });
  const padding = filled(248, 248);
  waku.step({ message: wrap(12, noise.writeMessage(padding), 32) });
  const { keys, body } = waku.step().message;
  noise.readMessage(Buffer.concat([...keys, body]));
  waku.step({ message: wrap(12, noise.writeMessage(padding), 48) });
  const [{ send }, channel] = [noise.split(), waku.finalize()];
  expect(channel.readMessage(wrap(0, send.encrypt(flipped(padding, 9))))).toEqual(
    discarded('malformed'),
  );
  expect(channel.readMessage(wrap(0, send.encrypt(padding))).sequence).toBe(1n);
});

test('a payload has a limit, and clear ends all use', () => {
  const { sender, receiver, read } = conversation(1);
  expectError(() => sender.writeMessage(new Uint8Array(2 ** 26)), RangeError, 'NOISE_LONG_MESSAGE');
  expect(Object.keys(receiver)).toEqual(['remoteStatic', 'handshakeHash']);
  receiver.clear();
  expectError(() => read(0), Error, 'CLEARED');
  expectError(() => receiver.writeMessage(filled(0)), Error, 'CLEARED');
});
