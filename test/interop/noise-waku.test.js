import { EventEmitter, on } from 'node:events';
import * as peer from '@waku/noise';
import { decodeMessage, encodeMessage } from 'hagane/waku';
import {
  decodePayloadV2,
  encodePayloadV2,
  fromWakuMessage,
  toWakuMessage,
  WakuHandshake,
} from 'hagane/waku/noise';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hex, seededBytes } from '../support/bytes.js';
import { accept, filled, offer, optionsFor, patterns, staticKeys } from '../waku/noise/parties.js';

const roles = [
  ['initiator', 0],
  ['responder', 1],
];
const peerKeys = staticKeys.map(({ publicKey, secretKey }) => ({
  publicKey,
  privateKey: secretKey,
}));

/** Their parser knows only the tagged format, so a plain message gets a nametag and loses it again. */
function toPeer(message) {
  const wire = encodePayloadV2(message);
  if (message.nametag.length > 0) return peer.PayloadV2.deserialize(wire);
  const parsed = peer.PayloadV2.deserialize(new Uint8Array([...filled(0, 16), ...wire]));
  return Object.assign(parsed, { messageNametag: message.nametag });
}

/** Stands in for their nametags, which the plain format lacks. */
const noNametags = { pop: () => filled(0, 0), checkNametag: () => true };

describe.each(
  patterns.flatMap((pattern) => ['tagged', 'plain'].map((format) => [pattern, format])),
)('%s in the %s format with @waku/noise', (pattern, format) => {
  test.each(roles)('as the %s', (_, side) => {
    const options = optionsFor(pattern, format)[side];
    const ours = new WakuHandshake(options);
    const theirs = new peer.Handshake({
      hsPattern: peer.NoiseHandshakePatterns[`Noise_${pattern}_25519_ChaChaPoly_SHA256`],
      initiator: !options.initiator,
      staticKey: peerKeys[1 - side],
      psk: options.psk,
      preMessagePKs: options.preMessageKeys?.map((key) => peer.NoisePublicKey.fromPublicKey(key)),
    });
    const fromPeer = (message) => decodePayloadV2(message.serialize(), { format });

    for (let i = 0; i < 3; i++) {
      const payload = seededBytes(124 * i, i);
      const messageNametag = format === 'tagged' ? theirs.hs.toMessageNametag() : filled(0, 0);
      let read;
      if (ours.writesNext) {
        const readPayloadV2 = toPeer(ours.step({ payload }).message);
        read = theirs.stepHandshake({ readPayloadV2, messageNametag }).transportMessage;
      } else {
        const { payload2 } = theirs.stepHandshake({ transportMessage: payload, messageNametag });
        read = ours.step({ message: fromPeer(payload2) }).payload;
      }
      expect(hex(read)).toBe(hex(payload));
    }

    const [channel, result] = [ours.finalize(), theirs.finalizeHandshake()];
    expect(hex(channel.handshakeHash)).toBe(hex(result.h));
    const nametags = format === 'plain' ? noNametags : undefined;
    // More messages than one window of nametags.
    for (let i = 1; i <= 60; i++) {
      const payload = seededBytes(i === 60 ? 70_000 : 31 * i, i);
      expect(hex(result.readMessage(toPeer(channel.writeMessage(payload)), nametags))).toBe(
        hex(payload),
      );
      expect(
        hex(channel.readMessage(fromPeer(result.writeMessage(payload, nametags))).payload),
      ).toBe(hex(payload));
    }
  });
});

/** A content topic in memory that carries encoded WakuMessages. */
function createTopic() {
  const events = new EventEmitter();
  const [toUs, toThem] = [on(events, 'toUs'), on(events, 'toThem')];
  const next = async (queue) => (await queue.next()).value[0];
  const decodeWith = async (decoder, bytes) =>
    decoder.fromProtoObj('', await decoder.fromWireToProtoObj(bytes));
  return {
    post: (message, contentTopic) =>
      events.emit('toThem', encodeMessage(toWakuMessage(message, contentTopic))),
    fetch: async () => decodeMessage(await next(toUs)),
    fetchAsPeer: async (decoder) => decodeWith(decoder, await next(toThem)),
    send: async (encoder, message) => events.emit('toUs', await encoder.toWire(message)),
    toSubscriptionIterator(decoder) {
      const iterator = { next: async () => ({ value: await this.fetchAsPeer(decoder) }) };
      return { iterator, stop() {} };
    },
  };
}

test.each(roles)('pairs with @waku/noise as the %s', async (_, side) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const topic = createTopic();
  const startPeer = (parameters) =>
    new peer.WakuPairing(topic, topic, peerKeys[1 - side], parameters);
  let ours, theirs;
  if (side === 0) {
    theirs = startPeer(new peer.ResponderParameters());
    const { qrCode, qrMessageNameTag } = theirs.getPairingInfo();
    ours = accept({ qr: qrCode, nametag: qrMessageNameTag });
  } else {
    ours = offer();
    theirs = startPeer(new peer.InitiatorParameters(ours.qr, ours.nametag));
  }
  const theirCode = theirs.getAuthCode();
  const theirCodecs = theirs.execute();

  for (let i = 0; i < 3; i++) {
    if (ours.writesNext) {
      topic.post(ours.writeMessage(), ours.contentTopic);
    } else {
      const message = await topic.fetch();
      expect(message.contentTopic).toBe(ours.contentTopic);
      expect(ours.readMessage(fromWakuMessage(message))).toEqual({ discarded: false });
    }
    if (i > 0) continue;
    expect(ours.authCode).toBe(await theirCode);
    ours.confirm();
    theirs.validateAuthCode(true);
  }

  const channel = ours.finalize();
  const [encoder, decoder] = await theirCodecs;
  expect(channel.remoteStatic).toEqual(staticKeys[1 - side].publicKey);
  const payload = seededBytes(300);
  topic.post(channel.writeMessage(payload), ours.contentTopic);
  expect(hex((await topic.fetchAsPeer(decoder)).payload)).toBe(hex(payload));
  await topic.send(encoder, { payload });
  expect(channel.readMessage(fromWakuMessage(await topic.fetch())).payload).toEqual(payload);
});
