// Damaged Waku formats. Whatever a parser accepts must keep its meaning when it is written and read again.
import assert from 'node:assert/strict';
import { aes256gcm } from 'hagane/aead';
import { base64, concatBytes } from 'hagane/bytes';
import * as waku from 'hagane/waku';
import { decodePayloadV2, encodePayloadV2, parsePairingQr } from 'hagane/waku/noise';
import { formatPairingQr } from '../../../dist/waku/noise/qr.js';
import { mutateBytes, mutateText } from '../mutate.js';
import { attempt } from '../verdict.js';

export const cases = 5000;

const { RelayShards } = waku;
const key = new Uint8Array(32).fill(7);
const nonce = new Uint8Array(12);

const anyShards = (random) =>
  new RelayShards(random.below(65_536), [0, ...random.list(9, () => random.below(1024))]);

const payloadV2 = (format, nametagLength) => ({
  sound: (random) =>
    encodePayloadV2({
      nametag: random.bytes(nametagLength),
      protocolId: random.below(256),
      keys: random.list(3, () => random.bytes(random.pick([32, 48]))),
      body: random.bytes(random.length(80)),
    }),
  read: (bytes) => decodePayloadV2(bytes, { format }),
  write: encodePayloadV2,
  hasOneForm: true,
});

const formats = {
  taggedPayloadV2: payloadV2('tagged', 16),
  plainPayloadV2: payloadV2('plain', 0),
  // The damage goes inside the encryption, since the tag would stop any other.
  version1: {
    sound(random) {
      const length = random.length(60);
      const signature = random.oneIn(40) ? [...random.bytes(64), random.below(2)] : [];
      const flags = signature.length > 0 ? 6 : 2;
      return Uint8Array.of(flags, length, 0, ...random.bytes(length + 3), ...signature);
    },
    read: (plaintext) =>
      waku.decryptSymmetric(concatBytes(aes256gcm(key).seal(nonce, plaintext), nonce), key).payload,
    write: (payload) => concatBytes(Uint8Array.of(2, payload.length, payload.length >> 8), payload),
  },
  message: {
    sound: (random) =>
      waku.encodeMessage({
        payload: random.bytes(random.length(40)),
        contentTopic: '/app/1/é/proto',
        version: random.below(3),
        timestamp: BigInt(random.below(2 ** 32)) << BigInt(random.below(31)),
        meta: random.bytes(random.length(8)),
        ephemeral: true,
      }),
    read: waku.decodeMessage,
    write: waku.encodeMessage,
  },
  contentTopic: {
    sound: (random) => `${random.pick(['', '/0'])}/app/1/chat/proto`,
    read: waku.parseContentTopic,
    write: String,
  },
  pubsubTopic: {
    sound: (random) =>
      random.oneIn(4) ? waku.defaultPubsubTopic : `/waku/2/rs/${random.length(70_000)}/3`,
    read: waku.parsePubsubTopic,
    write: String,
  },
  shardList: {
    sound: (random) => anyShards(random).toShardList(),
    read: (bytes) => RelayShards.fromShardList(bytes),
    write: (shards) => shards.toShardList(),
  },
  shardBits: {
    sound: (random) => anyShards(random).toBitVector(),
    read: (bytes) => RelayShards.fromBitVector(bytes),
    write: (shards) => shards.toBitVector(),
    hasOneForm: true,
  },
  pairingQr: {
    sound: (random) => `YXBw:MQ==:MTA=:${base64.encode(random.bytes(32))}:${base64.encode(key)}`,
    read: parsePairingQr,
    write: formatPairingQr,
  },
};

export function start(random) {
  const refusing = new Set(Object.keys(formats));
  function step() {
    const [name, { sound, read, write, hasOneForm }] = random.pick(Object.entries(formats));
    const original = sound(random);
    const input =
      typeof original === 'string'
        ? mutateText(random, original, '/:=-+.0169exrs')
        : mutateBytes(random, original);
    const parsed = attempt(() => read(input));
    if (!parsed) return false;
    const written = write(parsed.value);
    if (hasOneForm) assert.deepEqual(written, input);
    assert.deepEqual(read(written), parsed.value);
    refusing.delete(name);
    return true;
  }
  return { step, finish: () => assert.deepEqual([...refusing], []) };
}
