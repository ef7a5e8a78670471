// Filter v2 on the wire (12/WAKU2-FILTER).
import { protobuf } from '../../waku/protobuf.js';

/** The protocol on which clients ask. */
export const subscribeProtocol = '/vac/waku/filter-subscribe/2.0.0-beta1';
/** The protocol on which a service sends messages. */
export const pushProtocol = '/vac/waku/filter-push/2.0.0-beta1';
/** The most content topics in one request, in every implementation. */
export const maxTopicsPerRequest = 100;

/** What a request asks for. */
export const RequestType = { ping: 0, subscribe: 1, unsubscribe: 2, unsubscribeAll: 3 } as const;

/** From client to service. */
export const filterRequest = protobuf('FilterSubscribeRequest', {
  requestId: [1, 'string'],
  type: [2, 'uint32'],
  pubsubTopic: [10, 'string'],
  contentTopics: [11, 'string', 'repeated'],
});

/** The answer to it. */
export const filterResponse = protobuf('FilterSubscribeResponse', {
  requestId: [1, 'string'],
  statusCode: [10, 'uint32'],
  statusDesc: [11, 'string'],
});

/** One message for a subscriber. It has no answer. */
export const messagePush = protobuf('MessagePush', {
  message: [1, 'bytes'],
  pubsubTopic: [2, 'string'],
});
