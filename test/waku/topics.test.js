import * as waku from 'hagane/waku';
import { expect, test } from 'vitest';
import { detachedBytes, hex, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const {
  autoShard,
  ContentFilter,
  ContentTopic,
  parseContentTopic,
  parsePubsubTopic,
  RelayShards,
  ShardTopic,
} = waku;

test('content topics', () => {
  const parts = { application: 'myapp', version: '1', name: 'mytopic', encoding: 'cbor' };
  const topic = parseContentTopic('/0/myapp/1/mytopic/cbor');
  expect({ ...topic }).toEqual({ ...parts, generation: 0 });
  expect(JSON.stringify(topic)).toBe('"/myapp/1/mytopic/cbor"');
  expect(topic.equals(new ContentTopic(parts))).toBe(true);
  expect(topic.equals(parseContentTopic('/myapp/1/mytopic/proto'))).toBe(false);
  expectError(() => new ContentTopic({ ...parts, generation: 1 }), TypeError, 'INVALID_GENERATION');
  const generation = Object.create(null);
  expectError(() => new ContentTopic({ ...parts, generation }), TypeError, 'INVALID_TYPE');
  expectError(() => new ContentTopic({ ...parts, name: 'a/b' }), TypeError, 'INVALID_FORMAT');
  expect(waku.bridgeContentTopic(unhex('007F80FF'))).toBe('/waku/1/0x007f80ff/rfc26');
  expectError(() => waku.bridgeContentTopic(unhex('00')), RangeError, 'INVALID_LENGTH');
});

test.each([
  ['/a/1/b', 'INVALID_FORMAT'],
  ['x/a/1/b/c', 'INVALID_FORMAT'],
  ['/a//b/c', 'INVALID_FORMAT'],
  ['/0/a/1/b/c/d', 'INVALID_FORMAT'],
  ['//a/1/b/c', 'MISSING_GENERATION'],
  ['/1/a/1/b/c', 'INVALID_GENERATION'],
  ['/-1/a/1/b/c', 'INVALID_GENERATION'],
  ['/x/a/1/b/c', 'INVALID_GENERATION'],
])('content topic %s is %s', (text, code) => {
  expectError(() => parseContentTopic(text), TypeError, code);
});

test('an error quotes little of a topic, and nothing that moves a terminal', () => {
  const call = () => parseContentTopic(`\n\x1b\x9b\u202e${'x'.repeat(1e6)}`);
  expectError(call, TypeError, 'INVALID_FORMAT', /^[ -~…]{1,300}$/);
});

test('pubsub topics', () => {
  const shard = parsePubsubTopic('/waku/2/rs/16/65535');
  expect({ ...shard }).toEqual({ kind: 'shard', clusterId: 16, shard: 65_535 });
  expect(ShardTopic.from(shard).equals(new ShardTopic(16, 65_535))).toBe(true);
  const bare = 'waku/2/waku-9_shard-0/';
  expect(parsePubsubTopic(bare).equals(parsePubsubTopic(`/${bare}`))).toBe(false);
  for (const text of [waku.defaultPubsubTopic, '/waku/2/status/', '/waku/2/rsvp', bare]) {
    const named = parsePubsubTopic(text);
    expect([named.kind, String(named), named.equals(shard)]).toEqual(['named', text, false]);
    expectError(() => ShardTopic.from(named), TypeError, 'NOT_SHARD_PUBSUB_TOPIC');
  }
  expectError(() => ShardTopic.parse('/waku/2/x/1/2'), TypeError, 'INVALID_SHARDED_TOPIC_PREFIX');
});

test.each([
  ['my_topic', 'NOT_WAKU_PUBSUB_TOPIC'],
  ['/waku/2/', 'NOT_WAKU_PUBSUB_TOPIC'],
  ['waku/2/rs/1/0', 'NOT_WAKU_PUBSUB_TOPIC'],
  ['/waku/2/rs', 'INVALID_STRUCTURE'],
  ['/waku/2/rs/1/2/3', 'INVALID_STRUCTURE'],
  ['/waku/2/rs//2', 'MISSING_CLUSTER_INDEX'],
  ['/waku/2/rs/1/', 'MISSING_SHARD_NUMBER'],
  ['/waku/2/rs/65536/0', 'INVALID_NUMBER_FORMAT'],
  ['/waku/2/rs/1/0x1', 'INVALID_NUMBER_FORMAT'],
])('pubsub topic %s is %s', (text, code) => {
  expectError(() => parsePubsubTopic(text), TypeError, code);
});

test('autosharding', () => {
  const shards = {
    'myapp/1': 0,
    'toychat/2': 3,
    'waku/2': 1,
    'statusim/1': 4,
    'app/22': 2,
    'app/27': 5,
    'app/20': 7,
    'app/29': 6,
  };
  for (const [start, shard] of Object.entries(shards)) {
    expect(autoShard(`/${start}/name/proto`)).toBe(`/waku/2/rs/1/${shard}`);
  }
  expect(autoShard('/toychat/2/a/b', { clusterId: 0, shardCount: 10 })).toBe('/waku/2/rs/0/1');
  expectError(() => autoShard('/a/1/b/c', { shardCount: 0 }), RangeError, 'OUT_OF_RANGE');
});

test('content filters', () => {
  const topics = ['/toychat/2/a/b', '/waku/2/a/b', '/toychat/2/c/d'];
  const filter = new ContentFilter([...topics, topics[0]]);
  expect(Object.fromEntries(filter.byPubsubTopic())).toEqual({
    '/waku/2/rs/1/3': [topics[0], topics[2]],
    '/waku/2/rs/1/1': [topics[1]],
  });
  expect(filter.equals(new ContentFilter(topics.toReversed()))).toBe(true);
  expect(filter.equals(new ContentFilter(topics, 'p'))).toBe(false);
  const fixed = new ContentFilter(['any'], 'p');
  expect([...fixed.byPubsubTopic()]).toEqual([['p', ['any']]]);
  expect(JSON.stringify(fixed)).toBe('{"pubsubTopic":"p","contentTopics":["any"]}');
  expectError(() => new ContentFilter(['any']).byPubsubTopic(), TypeError, 'INVALID_FORMAT');
  expectError(() => new ContentFilter('/a/1/b/c'), TypeError, 'INVALID_TYPE');
});

test('relay shards, in both encodings', () => {
  const shards = new RelayShards(16, [45, 13, 14, 13]);
  expect(JSON.stringify(shards)).toBe('{"clusterID":16,"shardIDs":[13,14,45]}');
  expect(hex(shards.toShardList())).toBe('001003000d000e002d');
  expect(hex(shards.toBitVector())).toBe(`0010006000000020${'00'.repeat(122)}`);
  expect(RelayShards.fromShardList(shards.toShardList())).toEqual(shards);
  expect(RelayShards.fromBitVector(shards.toBitVector())).toEqual(shards);
  expect(RelayShards.fromBitVector(new Uint8Array(130)).shardIds).toEqual([]);
  const topics = ['/waku/2/rs/16/14', '/waku/2/rs/1/14', '/waku/2/rs/16/x', 'other'];
  expect(topics.map((topic) => shards.containsTopic(topic))).toEqual([true, false, false, false]);
  const mixed = [...shards.topics().map(String), 'other', '/waku/2/rs/1/0'];
  expect(RelayShards.fromTopics(mixed)).toEqual([new RelayShards(1, [0]), shards]);

  const all = new RelayShards(1, Array(1024).keys());
  expect(RelayShards.fromBitVector(all.toBitVector())).toEqual(all);
  expectError(() => all.toShardList(), RangeError, 'TOO_MANY_SHARDS');
  expectError(() => new RelayShards(1, [1024]), RangeError, 'INVALID_SHARD');
  expectError(() => new RelayShards(1, []), RangeError, 'INVALID_SHARD_COUNT');
  expectError(() => RelayShards.fromBitVector(unhex('00')), RangeError, 'EXPECTED_130_BYTES');
  expectError(() => RelayShards.fromTopics(['/waku/2/rs/1']), TypeError, 'INVALID_STRUCTURE');
  for (const bytes of ['0010', '001002000d']) {
    expectError(() => RelayShards.fromShardList(unhex(bytes)), RangeError, 'INVALID_LENGTH');
  }
});

test('what is no topic or no list gets our own answer, whatever its toString does', () => {
  const shards = new RelayShards(1, [0]);
  for (const odd of [Object.create(null), detachedBytes(), { toString: () => '/waku/2/rs/1/0' }]) {
    expect(shards.containsTopic(odd)).toBe(false);
    expectError(() => ShardTopic.from(odd), TypeError, 'INVALID_TYPE');
  }
  expectError(() => new RelayShards(1, detachedBytes()), TypeError, 'DETACHED');
});

test('a lone surrogate in a topic is refused, and a pair is not', () => {
  const sound = { payload: Uint8Array.of(1), contentTopic: '/a/1/b/c' };
  for (const call of [
    (contentTopic) => waku.encodeMessage({ ...sound, contentTopic }),
    (topic) => waku.messageHash(topic, sound),
    (topic) => new waku.Envelope(topic, sound),
    (topic) => waku.autoShard(topic),
    (topic) => new waku.ContentFilter([topic]),
    (topic) => new waku.ContentFilter([], topic),
  ]) {
    call('/\ud83d\ude00/1/b/c');
    expectError(() => call('/\ud83d/1/b/c'), TypeError, 'INVALID_FORMAT', 'lone surrogate');
  }
});
