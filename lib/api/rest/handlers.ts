// What each route does, in nwaku's shapes and statuses. Requests come here already validated.
import { statusByCode } from '../../node/lightpush/service.js';
import { peerAddress } from '../../node/options/kinds.js';
import { Status } from '../../node/requests/status.js';
import { version } from '../../version.js';
import { generateRequestId } from '../../waku/protocol.js';
import { ShardTopic } from '../../waku/pubsub-topic.js';
import { HttpStatus } from '../failure.js';
import { bytesCodecs } from '../json/bytes.js';
import { isJsonObject } from '../json/json.js';
import { readMessage, writeMessage, writeMessages } from '../json/message.js';
import { readTime } from '../json/time.js';
import type { Operations } from '../operations/operations.js';

const { base64, hex } = bytesCodecs;

/** The parts of a request. */
export interface Input {
  params: Record<string, string>;
  query: unknown;
  body: unknown;
}

/** One route's work. */
export interface Handler {
  /** Gives text, an object for JSON, or nothing for `OK`. */
  run(input: Input): unknown;
  /** Where nwaku answers a failure with another status than ours. `code` is the error's. */
  statusOf?(status: number, code: string): number;
  /** Where it answers one with JSON. */
  failureBody?(message: string, input: Input): object;
}

/** Handlers by their route's `operationId`. */
export type Handlers = Record<string, Handler>;

/** Keeps the statuses that nwaku has for a route, and gives `other` for the rest. */
const among =
  (statuses: number[], other: number) =>
  (status: number): number =>
    statuses.includes(status) ? status : other;

function relayHandlers(operations: Operations): Handlers {
  const change = (apply: (topics: string[]) => void): Handler => ({
    run({ body }) {
      const topics = body as string[];
      // nwaku's REST API takes an empty list, though its JSON-RPC does not.
      if (topics.length > 0) apply(topics);
    },
  });
  const changeShards = (verb: 'subscribe' | 'unsubscribe'): Handler =>
    change((topics) => {
      for (const topic of topics) ShardTopic.parse(topic);
      operations.relay[verb](topics);
    });
  const changeAuto = (verb: 'autoSubscribe' | 'autoUnsubscribe'): Handler =>
    change((topics) => {
      operations.relay[verb](topics);
    });
  return {
    subscribe: changeShards('subscribe'),
    unsubscribe: changeShards('unsubscribe'),
    autoSubscribe: changeAuto('autoSubscribe'),
    autoUnsubscribe: changeAuto('autoUnsubscribe'),
    publish: {
      async run({ params, body }) {
        await operations.relay.publish(params.pubsubTopic, readMessage(body, base64));
      },
    },
    autoPublish: {
      async run({ body }) {
        await operations.relay.autoPublish(readMessage(body, base64));
      },
    },
    poll: { run: ({ params }) => writeMessages(operations.relay.poll(params.pubsubTopic), base64) },
    autoPoll: {
      run: ({ params }) => writeMessages(operations.relay.autoPoll(params.contentTopic), base64),
    },
  };
}

function lightpushHandlers(operations: Operations): Handlers {
  function push({ body }: Input): Promise<number | undefined> {
    const { pubsubTopic, message } = body as { pubsubTopic?: string | null; message: unknown };
    return operations.lightpush(pubsubTopic ?? '', readMessage(message, base64));
  }
  const v1Status = among([Status.badRequest, Status.tooManyRequests], Status.unavailable);
  return {
    pushV1: {
      async run(input) {
        await push(input);
      },
      statusOf: (status, code) =>
        code === 'ERR_HAGANE_UNSUPPORTED_TOPIC' ? Status.unavailable : v1Status(status),
    },
    pushV3: {
      run: async (input) => ({ relayPeerCount: await push(input) }),
      statusOf: (status, code) => statusByCode[code] ?? status,
      failureBody: (statusDesc) => ({ statusDesc }),
    },
  };
}

function filterHandlers(operations: Operations): Handlers {
  function answer(statusDesc: string, { params, body }: Input): object {
    const { requestId } = isJsonObject(body) ? body : params;
    return { requestId: typeof requestId === 'string' ? requestId : 'unknown', statusDesc };
  }
  const { badRequest, notFound, tooManyRequests, unavailable } = Status;
  const request = (run: (input: Input) => Promise<void>): Handler => ({
    run: (input) => run(input).then(() => answer('OK', input)),
    statusOf: among([badRequest, notFound, tooManyRequests, HttpStatus.timedOut], unavailable),
    failureBody: answer,
  });
  const change = (verb: 'subscribe' | 'unsubscribe'): Handler =>
    request(({ body }) => {
      const given = body as { contentFilters: string[]; pubsubTopic?: string | null };
      return operations.filter[verb](given.contentFilters, given.pubsubTopic ?? '');
    });
  return {
    filterSubscribe: change('subscribe'),
    filterAdd: change('subscribe'),
    filterUnsubscribe: change('unsubscribe'),
    filterUnsubscribeAll: request(() => operations.filter.unsubscribeAll()),
    filterPing: request(() => operations.filter.ping()),
    filterPoll: {
      run: ({ params }) => writeMessages(operations.filter.poll(params.contentTopic), base64),
    },
  };
}

interface StoreParameters {
  peerAddr?: string;
  includeData: boolean;
  pubsubTopic?: string;
  contentTopics?: string[];
  hashes?: string[];
  startTime?: unknown;
  endTime?: unknown;
  cursor?: string;
  ascending: boolean;
  pageSize: number;
}

async function history(operations: Operations, given: StoreParameters): Promise<object> {
  const { peerAddr, includeData, pubsubTopic, contentTopics } = given;
  if (peerAddr) peerAddress.parse('peerAddr', peerAddr);
  const query = {
    includeData,
    pubsubTopic,
    contentTopics,
    hashes: given.hashes?.map((each) => hex.read('hashes', each)),
    timeStart: readTime('startTime', given.startTime),
    timeLast: readTime('endTime', given.endTime),
    cursor: given.cursor === undefined ? undefined : hex.read('cursor', given.cursor),
    forward: given.ascending,
    limit: given.pageSize,
  };
  const { entries, cursor } = await operations.history(query, peerAddr);
  return {
    requestId: generateRequestId(),
    statusCode: Status.ok,
    statusDesc: 'OK',
    messages: entries.map(({ hash, envelope }) => ({
      messageHash: hex.write(hash),
      message: envelope && writeMessage(envelope.message, base64),
      pubsubTopic: envelope?.pubsubTopic,
    })),
    paginationCursor: cursor && hex.write(cursor),
  };
}

/** The routes that are always on. */
export function publicHandlers(operations: Operations): Handlers {
  const info = { run: () => ({ listenAddresses: operations.node.addresses }) };
  const storeStatuses = [Status.badRequest, HttpStatus.noStore, Status.tooManyRequests];
  return {
    info,
    debugInfo: info,
    version: { run: () => version },
    debugVersion: { run: () => version },
    history: {
      run: ({ query }) => history(operations, query as StoreParameters),
      statusOf: among(storeStatuses, Status.internalError),
    },
    ...relayHandlers(operations),
    ...lightpushHandlers(operations),
    ...filterHandlers(operations),
  };
}
