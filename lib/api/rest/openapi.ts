// The OpenAPI document. The server takes its routes, and what they accept, from here.
import { STATUS_CODES } from 'node:http';
import { maxContentTopics, maxHashes } from '../../node/store/query.js';
import { version } from '../../version.js';
import { count, hash, listOf, ref, schemas, text, time, word, type Schema } from './schemas.js';

type Content = Partial<Record<'application/json' | 'text/plain', { schema: Schema }>>;

interface Parameter {
  name: string;
  in: 'path' | 'query';
  required?: boolean;
  /** False for a list, whose items are joined by commas. */
  explode?: boolean;
  schema: Schema;
}

/** One method on one path. */
export interface Route {
  operationId: string;
  summary: string;
  parameters: Parameter[];
  requestBody?: { required: true; content: Content };
  responses: Record<string, { description: string; content: Content }>;
}

interface Shapes {
  query?: Record<string, Schema>;
  body?: Schema;
  /** Text unless given, and so is a failure. */
  result?: Schema;
  failure?: Schema;
  statuses?: number[];
}

const contentOf = (schema?: Schema): Content =>
  schema ? { 'application/json': { schema } } : { 'text/plain': { schema: text } };

const paths: Record<string, Record<string, Route>> = {};

function add(operationId: string, request: string, summary: string, shapes: Shapes = {}): void {
  const { query = {}, body, result, failure, statuses = [] } = shapes;
  const [method, path] = request.split(' ');
  const parameters = [
    ...(path.match(/(?<=\{)\w+/g) ?? []).map((name): Parameter => ({
      name,
      in: 'path',
      required: true,
      schema: word,
    })),
    ...Object.entries(query).map(([name, schema]): Parameter => ({
      name,
      in: 'query',
      explode: false,
      schema,
    })),
  ];
  const responses = Object.fromEntries(
    [200, ...statuses].map((status) => {
      const description = STATUS_CODES[status] ?? 'Invalid Message';
      return [status, { description, content: contentOf(status === 200 ? result : failure) }];
    }),
  );
  const requestBody = body && { required: true as const, content: contentOf(body) };
  (paths[path] ??= {})[method.toLowerCase()] = {
    operationId,
    summary,
    parameters,
    requestBody,
    responses,
  };
}

const info = { result: ref('Info') };
add('info', 'GET /info', "The node's addresses", info);
add('debugInfo', 'GET /debug/v1/info', 'The same as /info', info);
add('version', 'GET /version', "The node's version");
add('debugVersion', 'GET /debug/v1/version', 'The same as /version');
add('health', 'GET /health', 'Whether the node and its protocols are ready', {
  result: ref('Health'),
  failure: ref('Health'),
  statuses: [503],
});
add('metrics', 'GET /metrics', 'Metrics for Prometheus');
add('openapi', 'GET /openapi.json', 'This document', { result: { type: 'object' } });

const topics = { body: listOf(word), statuses: [400, 404] };
const publish = { body: ref('Message'), statuses: [400, 404, 503] };
const poll = { result: listOf(ref('Message')), statuses: [400, 404] };
add('subscribe', 'POST /relay/v1/subscriptions', 'Start serving static shards', topics);
add('unsubscribe', 'DELETE /relay/v1/subscriptions', 'Stop serving static shards', topics);
add('publish', 'POST /relay/v1/messages/{pubsubTopic}', 'Publish a message', publish);
add('poll', 'GET /relay/v1/messages/{pubsubTopic}', 'Take the new messages', poll);
add('autoSubscribe', 'POST /relay/v1/auto/subscriptions', 'Subscribe to content topics', topics);
add('autoUnsubscribe', 'DELETE /relay/v1/auto/subscriptions', 'Unsubscribe from them', topics);
add('autoPublish', 'POST /relay/v1/auto/messages', 'Publish by autosharding', publish);
add('autoPoll', 'GET /relay/v1/auto/messages/{contentTopic}', 'Take the new messages', poll);

add('pushV1', 'POST /lightpush/v1/message', 'Push a message', {
  body: ref('PushRequest'),
  statuses: [400, 429, 503],
});
add('pushV3', 'POST /lightpush/v3/message', 'Push a message; the status is that of lightpush v3', {
  body: ref('PushRequest'),
  result: ref('PushResponse'),
  failure: ref('PushResponse'),
  statuses: [400, 413, 420, 421, 429, 500, 503, 504, 505],
});

const answer = ref('FilterResponse');
const filter = { result: answer, failure: answer, statuses: [400, 404, 429, 503, 504] };
const criteria = { ...filter, body: ref('FilterRequest') };
add('filterSubscribe', 'POST /filter/v2/subscriptions', 'Subscribe', criteria);
add('filterAdd', 'PUT /filter/v2/subscriptions', 'The same as POST', criteria);
add('filterUnsubscribe', 'DELETE /filter/v2/subscriptions', 'Unsubscribe', criteria);
add('filterUnsubscribeAll', 'DELETE /filter/v2/subscriptions/all', 'Unsubscribe from all', {
  ...filter,
  body: ref('FilterRequestId'),
});
add('filterPing', 'GET /filter/v2/subscriptions/{requestId}', 'Check the subscription', filter);
add('filterPoll', 'GET /filter/v2/messages/{contentTopic}', 'Take the new messages', {
  ...poll,
  statuses: [400, 503],
});

add('history', 'GET /store/v3/messages', 'A page of stored messages; both times are inclusive', {
  query: {
    peerAddr: text,
    includeData: { type: 'boolean', default: false },
    pubsubTopic: text,
    contentTopics: { ...listOf(word), maxItems: maxContentTopics },
    hashes: { ...listOf(hash), maxItems: maxHashes },
    startTime: time,
    endTime: time,
    cursor: hash,
    ascending: { type: 'boolean', default: true },
    pageSize: { ...count, default: 20, description: 'More than 100 counts as 100' },
  },
  result: ref('StoreResponse'),
  statuses: [400, 412, 429, 500],
});

const admin = (result: Schema): Shapes => ({ result, statuses: [404] });
const peers = admin(listOf(ref('Peer')));
const byShard = admin(listOf(ref('PeersOfShard')));
add('peers', 'GET /admin/v1/peers', 'All known peers', peers);
add('dial', 'POST /admin/v1/peers', 'Connect to multiaddrs', topics);
add('peer', 'GET /admin/v1/peer/{peerId}', 'One peer', admin(ref('Peer')));
add('connectedPeers', 'GET /admin/v1/peers/connected', 'Connected peers', peers);
add('servicePeers', 'GET /admin/v1/peers/service', 'Peers that offer a Waku service', peers);
add('relayPeers', 'GET /admin/v1/peers/relay', 'Relay peers by shard', byShard);
add('meshPeers', 'GET /admin/v1/peers/mesh', 'Mesh peers by shard', byShard);
add('peerStats', 'GET /admin/v1/peers/stats', 'Counts of peers', admin(ref('PeerStats')));
add('subscribers', 'GET /admin/v1/filter/subscriptions', "The filter service's subscribers", {
  result: listOf(ref('FilterSubscription')),
  statuses: [400, 404],
});

/** What `/openapi.json` serves. */
export const openapi = {
  openapi: '3.0.3',
  info: { title: 'hagane node', version, description: "nwaku's REST API, without /store/v1" },
  paths,
  components: { schemas },
};
