// Answers peers' store queries.
import type { Connection } from '@libp2p/interface';
import type { Host } from '../host/host.js';
import { RateLimiter, type RateLimit } from '../requests/rate-limit.js';
import { refuseWithStatus, serve } from '../requests/serve.js';
import { Refusal, Status } from '../requests/status.js';
import { storeEntry, storeProtocol, storeRequest, storeResponse } from './codec.js';
import type { StoreEntry } from './query.js';
import type { Store } from './store.js';

const maxRequestLength = 64 * 1024;
/** A short request can ask for megabytes, so a peer must take its pages before it gets more. */
const maxUnsentBytes = 32 * 1024 * 1024;

function checkIsReading({ streams }: Connection): void {
  const unsent = streams.reduce((sum, stream) => sum + stream.writeBufferLength, 0);
  if (unsent > maxUnsentBytes) throw new Refusal(Status.tooManyRequests, 'too many unread pages');
}

function encodeEntry({ hash, envelope }: StoreEntry): Uint8Array {
  return storeEntry.encode({ hash, message: envelope?.bytes, pubsubTopic: envelope?.pubsubTopic });
}

/** Serves store v3 from `store`. */
export async function serveStore(host: Host, store: Store, limit: RateLimit): Promise<void> {
  await serve(host, {
    name: 'store',
    protocol: storeProtocol,
    request: storeRequest,
    response: storeResponse,
    maxRequestLength,
    limiter: new RateLimiter(host, limit),
    async answer(request, connection) {
      const { requestId = '', forward = false, includeData = false, limit = 0n } = request;
      const query = { ...request, forward, includeData, limit: Number(limit) };
      const { entries, cursor } = await store.query(query, connection);
      checkIsReading(connection);
      return {
        requestId,
        statusCode: Status.ok,
        statusDesc: 'OK',
        entries: entries.map(encodeEntry),
        cursor,
      };
    },
    refuse: refuseWithStatus,
  });
}
