// Publishes on behalf of light clients.
import { copyOf } from '../../bytes/memory.js';
import { viewMessage } from '../../waku/message.js';
import { codeOf } from '../errors.js';
import type { Host } from '../host/host.js';
import type { Pipeline } from '../pipeline.js';
import { RateLimiter, type RateLimit } from '../requests/rate-limit.js';
import { refuseWithStatus, serve, unknownRequestId } from '../requests/serve.js';
import { Refusal, Status } from '../requests/status.js';
import type { Router } from '../router.js';
import { v2, v3 } from './codec.js';

/** Room for the request id and topic, and to tell a slightly oversized push its own id. */
const requestOverhead = 64 * 1024;

/** The status that answers each failure to publish. */
export const statusByCode: Partial<Record<string, number>> = {
  ERR_HAGANE_INVALID_FORMAT: Status.badRequest,
  ERR_HAGANE_INVALID_GENERATION: Status.badRequest,
  ERR_HAGANE_MISSING_GENERATION: Status.badRequest,
  ERR_HAGANE_MESSAGE_TOO_LARGE: Status.tooLarge,
  ERR_HAGANE_INVALID_MESSAGE: Status.invalidMessage,
  ERR_HAGANE_UNSUPPORTED_TOPIC: Status.unsupportedTopic,
  ERR_HAGANE_BUSY: Status.unavailable,
  ERR_HAGANE_NOT_KEPT: Status.unavailable,
  ERR_HAGANE_STOPPED: Status.unavailable,
  ERR_HAGANE_NO_RELAY_PEERS: Status.noRelayPeers,
};

/** Serves both versions, under one rate limit. */
export async function serveLightpush(
  host: Host,
  { router, pipeline }: { router: Router; pipeline: Pipeline },
  limit: RateLimit,
): Promise<void> {
  async function push(request: { pubsubTopic?: string; message?: Uint8Array }): Promise<number> {
    const { pubsubTopic = '', message } = request;
    if (!message) throw new Refusal(Status.badRequest, 'the request has no message');
    try {
      const topic = pubsubTopic || router.topicFor(viewMessage(message).contentTopic);
      const envelope = pipeline.admit(topic, copyOf(message, 0, message.length));
      return await router.publish(envelope, 'lightpush');
    } catch (error) {
      const status = statusByCode[codeOf(error)];
      throw status ? new Refusal(status, (error as Error).message) : error;
    }
  }

  const shared = {
    name: 'lightpush',
    limiter: new RateLimiter(host, limit),
    maxRequestLength: pipeline.maxMessageSize + requestOverhead,
  };

  await serve(host, {
    ...shared,
    ...v3,
    answer: async (request) => ({
      requestId: request.requestId ?? '',
      statusCode: Status.ok,
      relayPeerCount: await push(request),
    }),
    refuse: refuseWithStatus,
  });

  await serve(host, {
    ...shared,
    protocol: v2.protocol,
    request: v2.rpc,
    response: v2.rpc,
    async answer({ requestId = '', request }) {
      await push(request ? v2.request.decode(request) : {});
      return { requestId, response: v2.response.encode({ isSuccess: true }) };
    },
    refuse: ({ status, description }, request) => ({
      requestId: request?.requestId ?? unknownRequestId,
      response: v2.response.encode({ isSuccess: false, info: v2.words.get(status) ?? description }),
    }),
  });
}
