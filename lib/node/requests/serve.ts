// The service side of a request protocol: a stream for each request, one frame each way.
import type { Connection } from '@libp2p/interface';
import type { Codec } from '../../waku/protobuf.js';
import { codeOf } from '../errors.js';
import { maxStreamsPerProtocol } from '../host/connections.js';
import type { Host } from '../host/host.js';
import { reasonOf } from '../log.js';
import { endStream, readFrame, toFrame, type Channel } from './frames.js';
import type { RateLimiter } from './rate-limit.js';
import { Refusal, Status } from './status.js';

/** One request protocol, as a service. */
export interface Service<Request, Response> {
  /** For counters. */
  name: string;
  protocol: string;
  request: Codec<Request>;
  response: Codec<Response>;
  maxRequestLength: number;
  limiter: RateLimiter;
  /** Grants a request, or throws a `Refusal`. */
  answer(request: Request, connection: Connection): Response | Promise<Response>;
  /** The response that says no. There is no request if it could not be read. */
  refuse(refusal: Refusal, request?: NoInfer<Request>): NoInfer<Response>;
}

/** The request id of a refusal whose request could not be read, as nwaku writes it. */
export const unknownRequestId = 'N/A';

/** `refuse` for the protocols whose responses have a status code. */
export function refuseWithStatus(
  { status, description }: Refusal,
  request?: { requestId?: string },
): { requestId: string; statusCode: number; statusDesc: string } {
  const requestId = request?.requestId ?? unknownRequestId;
  return { requestId, statusCode: status, statusDesc: description };
}

function asRefusal(host: Host, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  switch (codeOf(error)) {
    case 'ERR_HAGANE_FRAME_TOO_LARGE':
      return new Refusal(Status.tooLarge, (error as Error).message);
    case 'ERR_HAGANE_BROKEN_FRAME':
    case 'ERR_HAGANE_INVALID_PROTOBUF':
      return new Refusal(Status.badRequest, (error as Error).message);
    default:
      host.log.error({ reason: reasonOf(error) }, 'a request failed');
      return new Refusal(Status.internalError, 'internal error');
  }
}

/** Answers a protocol's requests from now on. */
export async function serve<Request, Response>(
  host: Host,
  service: Service<Request, Response>,
): Promise<void> {
  async function respond(channel: Channel): Promise<Response | undefined> {
    let request: Request | undefined;
    try {
      const body = await readFrame(channel, service.maxRequestLength);
      if (!body) return undefined;
      const isAllowed = service.limiter.allows(channel.connection.remotePeer);
      request = service.request.decode(body);
      if (!isAllowed) throw new Refusal(Status.tooManyRequests, 'too many requests');
      const response = await service.answer(request, channel.connection);
      host.counters.add('requests', `${service.name}_${Status.ok}`);
      return response;
    } catch (error) {
      const refusal = asRefusal(host, error);
      host.counters.add('requests', `${service.name}_${refusal.status}`);
      return service.refuse(refusal, request);
    }
  }

  await host.libp2p.handle(
    service.protocol,
    // If the peer has gone, `send` throws and libp2p resets the stream.
    async (stream, connection) => {
      const response = await respond({ stream, connection });
      if (response) stream.send(toFrame(service.response.encode(response)));
      // js-waku reads until the stream ends.
      endStream(stream);
    },
    { maxInboundStreams: maxStreamsPerProtocol, maxOutboundStreams: maxStreamsPerProtocol },
  );
}
