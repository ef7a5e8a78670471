// hagane/waku: messages, topics, shards and payload encryption. No I/O.
export { ContentFilter } from './content-filter.js';
export {
  bridgeContentTopic,
  ContentTopic,
  parseContentTopic,
  type ContentTopicParts,
} from './content-topic.js';
export { Envelope, type LegacyIndex } from './envelope.js';
export {
  currentTimestamp,
  decodeMessage,
  encodeMessage,
  maxMessageSize,
  messageHash,
  validateMessage,
  type WakuMessage,
} from './message.js';
export { decryptAsymmetric, encryptAsymmetric } from './payload/ecies.js';
export { generateSecretKey, generateSymmetricKey, publicKeyOf } from './payload/keys.js';
export type { DecryptedPayload, EncryptOptions } from './payload/plaintext.js';
export { decryptSymmetric, encryptSymmetric } from './payload/symmetric.js';
export { generateRequestId, matchProtocol, matchProtocolPrefix } from './protocol.js';
export {
  bridgePubsubTopic,
  defaultPubsubTopic,
  NamedTopic,
  parsePubsubTopic,
  ShardTopic,
  shardTopicPrefix,
  type PubsubTopic,
} from './pubsub-topic.js';
export { maxShardIndex, RelayShards } from './relay-shards.js';
export {
  autoShard,
  fullMeshSize,
  publicClusterId,
  publicShardCount,
  type Sharding,
} from './sharding.js';
