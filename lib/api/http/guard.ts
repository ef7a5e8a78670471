// Keeps web pages in the operator's browser from calling the node.
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Counters } from '../../node/counters.js';
import { Refusal } from '../../node/requests/status.js';
import { quote } from '../../waku/quote.js';
import { isLoopback } from '../exposure.js';
import { HttpStatus } from '../failure.js';

const maxOriginLength = 300;

/** Who may call one server. */
export interface Access {
  /** Where the server listens. */
  address: string;
  /** Origins whose pages may call, with `*` and `?` as wildcards. */
  origins: readonly string[];
  /** The flag that adds to them, if there is one. */
  originFlag?: string;
}

/** As in nwaku, a pattern without a scheme stands for both http and https. */
function toRegExp(pattern: string): RegExp {
  const source = pattern
    .replace(/[.[\]]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^(https?://)?${source}$`, 'i');
}

function isLocalName(host: string): boolean {
  const name = host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1');
  // A client that was told to use 0.0.0.0 reaches loopback, and no page can rebind an address.
  return /^(localhost\.?|0\.0\.0\.0)$/i.test(name) || isLoopback(name);
}

/** Returns a check that throws for a foreign request, and sets CORS headers for an allowed one. */
export function createGuard(
  { address, origins, originFlag }: Access,
  counters: Counters,
): (request: FastifyRequest, reply: FastifyReply) => void {
  const patterns = origins.map(toRegExp);
  const isLocal = isLoopback(address);
  const cure = originFlag ? `; allow its origin with ${originFlag}` : '';
  // Saves checking the same name on every request.
  let knownHost = '';

  function refuse(reason: string, description: string): never {
    counters.add('rejected', reason);
    throw new Refusal(HttpStatus.forbidden, description);
  }

  return ({ headers }, reply) => {
    const { origin, host = '', 'sec-fetch-site': site } = headers;
    // A page can point its own domain at 127.0.0.1, and then sends no Origin with a GET.
    // A browser always sends a Host, but a load balancer's HTTP/1.0 check may not.
    if (isLocal && host !== '' && host !== knownHost) {
      if (isLocalName(host)) knownHost = host;
      else
        refuse('foreign_host', `Host must be localhost or a loopback address; got ${quote(host)}`);
    }
    if (origin === undefined) {
      // Nor does an <img> or a link, which could drain a poll cache.
      if (site !== 'cross-site' && site !== 'same-site') return;
      refuse('foreign_origin', 'a web page may not call this API without an Origin header');
    }
    const isOwn = isLocal && origin === `http://${host}`;
    const isListed = origin.length <= maxOriginLength && patterns.some((each) => each.test(origin));
    if (!isOwn && !isListed) {
      refuse('foreign_origin', `a page from ${quote(origin)} may not call this API${cure}`);
    }
    void reply.headers({
      'access-control-allow-origin': origin,
      'access-control-allow-methods': 'GET, POST, PUT, DELETE',
      'access-control-allow-headers': 'content-type',
      vary: 'origin',
    });
  };
}
