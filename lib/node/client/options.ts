// The options of a light client and of its calls. A misspelt one is refused: it might be a key.
import { asFixedBytes } from '../../bytes/fixed.js';
import type { BytesLike } from '../../bytes/input.js';
import {
  checkOptions,
  invalidLength,
  invalidOption,
  invalidType,
  outOfRange,
} from '../../errors.js';
import { checkTimestamp } from '../../waku/message.js';
import { checkPublicKey, checkSecretKey } from '../../waku/payload/keys.js';
import { checkTopicText } from '../../waku/topic-text.js';
import type { LogLevel } from '../log.js';
import * as kinds from '../options/kinds.js';
import { nodeOptions } from '../options/node-options.js';
import { resolveOptions, type OptionSpec, type Settings } from '../options/table.js';
import { isUsableTopic, maxTopicLength } from '../topics.js';
import { nanosecondsOf } from './time.js';

/** How to make a light client. docs/client.md describes each option. */
export interface LightClientOptions {
  /** Multiaddrs of service nodes, the preferred ones first. */
  peers: string | readonly string[];
  clusterId?: number;
  shardCount?: number;
  maxMsgSize?: number | string;
  /** Milliseconds between the pings of a filter node. */
  pingInterval?: number;
  /** Milliseconds between the routine checks of each store for missed messages. */
  checkInterval?: number;
  logLevel?: LogLevel;
}

/** What every call takes. */
export interface CallOptions {
  /** Instead of the shard that autosharding gives. */
  pubsubTopic?: string;
  /** How long to wait for a node, in milliseconds. A minute by default. */
  timeout?: number;
  signal?: AbortSignal;
}

/** With a key, only the messages that it decrypts are delivered. */
export interface SubscribeOptions extends CallOptions {
  symmetricKey?: BytesLike;
  /** The secp256k1 key to whose public key senders encrypt. */
  secretKey?: BytesLike;
}

/** With `symmetricKey` or `publicKey`, the payload is encrypted. */
export interface SendOptions extends CallOptions {
  symmetricKey?: BytesLike;
  publicKey?: BytesLike;
  /** A secp256k1 secret key. The signature is inside the encryption, so it needs a key above. */
  signWith?: BytesLike;
}

/** Which stored messages to read. Times are dates, or Unix nanoseconds. */
export interface HistoryQuery extends SubscribeOptions {
  contentTopics: string | readonly string[];
  /** Inclusive. */
  from?: Date | bigint;
  /** Exclusive. */
  to?: Date | bigint;
}

/** The most content topics at once: what a filter node keeps for one peer. */
export const maxTopicsAtOnce = 1000;
const maxPeers = 64;

const milliseconds = kinds.integer(1, 2 ** 31 - 1, 'ms');

function required<Item>(kind: kinds.Kind<Item>, max: number): kinds.Kind<Item[]> {
  return {
    parse(name, value) {
      const items = kinds.listOf(kind).parse(name, value);
      if (items.length > 0 && items.length <= max) return items;
      throw invalidLength(name, `1 to ${max} items`, items.length);
    },
  };
}

/** A copy, so that the caller may wipe its own. */
function key(check: (name: string, value: unknown) => Uint8Array): kinds.Kind<Uint8Array> {
  return { parse: (name, value) => new Uint8Array(check(name, value)) };
}

const abortSignal: kinds.Kind<AbortSignal> = {
  parse(name, value) {
    if (value instanceof AbortSignal) return value;
    throw invalidType(name, 'an AbortSignal', value);
  },
};

const moment: kinds.Kind<bigint> = {
  parse(name, value) {
    if (typeof value === 'bigint') return checkTimestamp(name, value);
    if (!(value instanceof Date))
      throw invalidType(name, 'a Date or a bigint of nanoseconds', value);
    if (Number.isNaN(value.getTime())) throw outOfRange(name, 'a valid date', NaN);
    return checkTimestamp(name, nanosecondsOf(value.getTime()));
  },
};

const contentTopic: kinds.Kind<string> = {
  parse(name, value) {
    const topic = checkTopicText(`each of ${name}`, value);
    if (isUsableTopic(topic)) return topic;
    throw invalidLength(`each of ${name}`, `1 to ${maxTopicLength} characters`, topic.length);
  },
};

/** One content topic, or a list of them. */
export const contentTopicList = required(contentTopic, maxTopicsAtOnce);

/** The table behind `createLightClient`. */
export const clientOptions = {
  peers: { kind: required(kinds.peerAddress, maxPeers), fallback: [], help: 'service nodes' },
  clusterId: nodeOptions.clusterId,
  shardCount: nodeOptions.numShardsInNetwork,
  maxMsgSize: nodeOptions.maxMsgSize,
  pingInterval: { kind: milliseconds, fallback: 30_000, help: 'between filter pings' },
  checkInterval: { kind: milliseconds, fallback: 30_000, help: 'between checks of each store' },
  logLevel: nodeOptions.logLevel,
} satisfies Record<keyof LightClientOptions, OptionSpec>;

/** A client's options, checked. */
export type ClientSettings = Settings<typeof clientOptions>;

const callOptions = {
  pubsubTopic: { kind: kinds.topic, help: 'instead of autosharding' },
  timeout: { kind: milliseconds, fallback: 60_000, help: 'how long to wait for a node' },
  signal: { kind: abortSignal, help: 'ends the wait' },
  symmetricKey: { kind: key((name, value) => asFixedBytes(value, name)), help: 'an AES-256 key' },
};

/** The table behind `subscribe`. */
export const subscribeOptions = {
  ...callOptions,
  secretKey: { kind: key(checkSecretKey), help: 'decrypts ECIES' },
} satisfies Record<keyof SubscribeOptions, OptionSpec>;

/** The table behind `send`. */
export const sendOptions = {
  ...callOptions,
  publicKey: { kind: key((_, value) => checkPublicKey(value)), help: 'encrypts by ECIES' },
  signWith: { kind: key(checkSecretKey), help: 'signs' },
} satisfies Record<keyof SendOptions, OptionSpec>;

/** The table behind `history`. */
export const historyOptions = {
  ...subscribeOptions,
  contentTopics: { kind: contentTopicList, fallback: [], help: 'what to read' },
  from: { kind: moment, help: 'the start, inclusive' },
  to: { kind: moment, help: 'the end, exclusive' },
} satisfies Record<keyof HistoryQuery, OptionSpec>;

const keyNames = ['symmetricKey', 'publicKey', 'secretKey', 'signWith'];

/** `resolveOptions`, but a key that is `undefined` is a key gone missing, not a wish for none. */
export function resolveCall<Table extends Record<string, OptionSpec>>(
  table: Table,
  options: object | undefined,
): Settings<Table> {
  for (const [name, value] of Object.entries(checkOptions(options))) {
    if (value === undefined && keyNames.includes(name)) throw invalidType(name, 'bytes', value);
  }
  return resolveOptions(table, options);
}

/** Throws if a key was put into the message, where ignoring it would send the payload in clear. */
export function refuseKeysIn(message: object): void {
  const misplaced = keyNames.find((name) => name in message);
  if (misplaced) throw invalidOption(`${misplaced} belongs in the second argument of send`);
}
