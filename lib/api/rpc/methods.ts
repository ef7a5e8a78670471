// The methods of 16/WAKU2-RPC, and nwaku's additions.
import { checkString } from '../../errors.js';
import { version } from '../../version.js';
import { checkStrings } from '../../waku/lists.js';
import { generateSecretKey, generateSymmetricKey, publicKeyOf } from '../../waku/payload/keys.js';
import { bytesCodecs, type BytesCodec } from '../json/bytes.js';
import { readMessage, writeMessages } from '../json/message.js';
import type { Operations } from '../operations/operations.js';
import { listPeers, servicesOf } from '../operations/peers.js';
import { decrypting, encrypted, type Scheme } from '../operations/private.js';
import { readContentFilters, storeMessages } from './store.js';

const { hex } = bytesCodecs;

/** One method. */
export interface Method {
  /** The names of its parameters, in order. */
  params: string[];
  /** Gives the result, or nothing for `true`. */
  run(params: unknown[]): unknown;
  /** Whether the next call of a batch may start before this one is answered. */
  overlaps?: boolean;
}

/** Methods by their names. */
export type Methods = Record<string, Method>;

function method(params: string[], run: Method['run']): Method {
  return { params, run };
}

function publishing(params: string[], publish: (params: unknown[]) => Promise<unknown>): Method {
  return { params, run: (values) => publish(values).then(() => true), overlaps: true };
}

const topicIn = (value: unknown): string => checkString('topic', value);

function relayMethods(operations: Operations, bytes: BytesCodec): Methods {
  return {
    post_waku_v2_relay_v1_subscriptions: method(['topics'], ([topics]) => {
      operations.relay.subscribe(checkStrings('topics', topics));
    }),
    delete_waku_v2_relay_v1_subscriptions: method(['topics'], ([topics]) => {
      operations.relay.unsubscribe(checkStrings('topics', topics));
    }),
    post_waku_v2_relay_v1_message: publishing(['topic', 'message'], ([topic, message]) =>
      operations.relay.publish(topicIn(topic), readMessage(message, bytes)),
    ),
    get_waku_v2_relay_v1_messages: method(['topic'], ([topic]) =>
      writeMessages(operations.relay.poll(topicIn(topic)), bytes),
    ),
    post_waku_v2_relay_v1_auto_subscriptions: method(['contentTopics'], ([topics]) => {
      operations.relay.autoSubscribe(checkStrings('contentTopics', topics));
    }),
    delete_waku_v2_relay_v1_auto_subscriptions: method(['contentTopics'], ([topics]) => {
      operations.relay.autoUnsubscribe(checkStrings('contentTopics', topics));
    }),
    post_waku_v2_relay_v1_auto_message: publishing(['message'], ([message]) =>
      operations.relay.autoPublish(readMessage(message, bytes)),
    ),
    get_waku_v2_relay_v1_auto_messages: method(['contentTopic'], ([topic]) =>
      writeMessages(operations.relay.autoPoll(checkString('contentTopic', topic)), bytes),
    ),
  };
}

function filterMethods(operations: Operations, bytes: BytesCodec): Methods {
  const change = (verb: 'subscribe' | 'unsubscribe'): Method =>
    method(['contentFilters', 'topic'], ([filters, topic]) =>
      operations.filter[verb](readContentFilters(filters), topicIn(topic ?? '')),
    );
  return {
    post_waku_v2_filter_v1_subscription: change('subscribe'),
    delete_waku_v2_filter_v1_subscription: change('unsubscribe'),
    get_waku_v2_filter_v1_messages: method(['contentTopic'], ([topic]) =>
      writeMessages(operations.filter.poll(checkString('contentTopic', topic)), bytes),
    ),
  };
}

/** The methods that are always on. */
export function publicMethods(operations: Operations, bytes: BytesCodec): Methods {
  return {
    get_waku_v2_debug_v1_info: method([], () => {
      const { addresses } = operations.node;
      return { listenStr: addresses[0], listenAddresses: addresses };
    }),
    get_waku_v2_debug_v1_version: method([], () => version),
    get_waku_v2_store_v1_messages: method(
      ['pubsubTopic', 'contentFilters', 'startTime', 'endTime', 'pagingOptions'],
      (params) => storeMessages(operations, params, bytes),
    ),
    ...relayMethods(operations, bytes),
    ...filterMethods(operations, bytes),
  };
}

/** The methods of `--rpc-private`. */
export function privateMethods(operations: Operations, bytes: BytesCodec): Methods {
  const post = (scheme: Scheme, keyName: string): Method =>
    publishing(['topic', 'message', keyName], ([topic, message, key]) => {
      const sealed = encrypted(scheme, readMessage(message, bytes), hex.read(keyName, key));
      return operations.relay.publish(topicIn(topic), sealed);
    });
  const poll = (scheme: Scheme, keyName: string): Method =>
    method(['topic', keyName], async ([topic, key]) => {
      const reader = decrypting(scheme, hex.read(keyName, key));
      return writeMessages(await operations.relay.pollFor(topicIn(topic), reader), bytes);
    });
  return {
    get_waku_v2_private_v1_symmetric_key: method([], () => hex.write(generateSymmetricKey())),
    get_waku_v2_private_v1_asymmetric_keypair: method([], () => {
      const secret = generateSecretKey();
      const [privateKey, publicKey] = [hex.write(secret), hex.write(publicKeyOf(secret))];
      return { privateKey, publicKey, seckey: privateKey, pubkey: publicKey };
    }),
    post_waku_v2_private_v1_symmetric_message: post('symmetric', 'symkey'),
    post_waku_v2_private_v1_asymmetric_message: post('asymmetric', 'publicKey'),
    get_waku_v2_private_v1_symmetric_messages: poll('symmetric', 'symkey'),
    get_waku_v2_private_v1_asymmetric_messages: poll('asymmetric', 'privateKey'),
  };
}

/** The methods of `--rpc-admin`. */
export function adminMethods(operations: Operations): Methods {
  return {
    get_waku_v2_admin_v1_peers: method([], async () =>
      [...(await listPeers(operations.node.parts)).values()].flatMap((peer) =>
        servicesOf(peer).map((protocol) => ({
          multiaddr: peer.multiaddr,
          protocol,
          connected: peer.connected === 'Connected',
        })),
      ),
    ),
    post_waku_v2_admin_v1_peers: method(['peers'], ([peers]) =>
      operations.dial(checkStrings('peers', peers)),
    ),
  };
}
