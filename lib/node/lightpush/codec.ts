// Lightpush on the wire (19/WAKU2-LIGHTPUSH), in both versions.
import { protobuf } from '../../waku/protobuf.js';
import { Status } from '../requests/status.js';

/** Version 3, with status codes and autosharding. */
export const v3 = {
  protocol: '/vac/waku/lightpush/3.0.0',
  request: protobuf('LightPushRequest', {
    requestId: [1, 'string'],
    pubsubTopic: [20, 'string'],
    message: [21, 'bytes'],
  }),
  response: protobuf('LightPushResponse', {
    requestId: [1, 'string'],
    statusCode: [10, 'uint32'],
    statusDesc: [11, 'string'],
    relayPeerCount: [12, 'uint32'],
  }),
};

/** Version 2, in which one wrapper carries the request and the response. */
export const v2 = {
  protocol: '/vac/waku/lightpush/2.0.0-beta1',
  rpc: protobuf('PushRpc', {
    requestId: [1, 'string'],
    request: [2, 'bytes'],
    response: [3, 'bytes'],
  }),
  request: protobuf('PushRequest', { pubsubTopic: [1, 'string'], message: [2, 'bytes'] }),
  response: protobuf('PushResponse', { isSuccess: [1, 'bool'], info: [2, 'string'] }),
  /** Version 2 has no codes, so these words stand for the two failures that pass. */
  words: new Map<number, string>([
    [Status.tooManyRequests, 'TOO_MANY_REQUESTS'],
    [Status.noRelayPeers, 'not_published_to_any_peer'],
  ]),
};
