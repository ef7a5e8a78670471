// Store v3 on the wire (13/WAKU2-STORE).
import { protobuf } from '../../waku/protobuf.js';

/** The protocol on which clients ask for history. */
export const storeProtocol = '/vac/waku/store-query/3.0.0';

/** From client to service. */
export const storeRequest = protobuf('StoreQueryRequest', {
  requestId: [1, 'string'],
  includeData: [2, 'bool'],
  pubsubTopic: [10, 'string'],
  contentTopics: [11, 'string', 'repeated'],
  timeStart: [12, 'sint64'],
  timeEnd: [13, 'sint64'],
  hashes: [20, 'bytes', 'repeated'],
  cursor: [51, 'bytes'],
  forward: [52, 'bool'],
  limit: [53, 'uint64'],
});

/** The answer to it. */
export const storeResponse = protobuf('StoreQueryResponse', {
  requestId: [1, 'string'],
  statusCode: [10, 'uint32'],
  statusDesc: [11, 'string'],
  entries: [20, 'bytes', 'repeated'],
  cursor: [51, 'bytes'],
});

/** One of a response's entries. */
export const storeEntry = protobuf('WakuMessageKeyValue', {
  hash: [1, 'bytes'],
  message: [2, 'bytes'],
  pubsubTopic: [3, 'string'],
});
