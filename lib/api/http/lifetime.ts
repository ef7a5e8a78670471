// Opening and closing a server's port.
import type { AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { asError, codeOf } from '../../node/errors.js';

/** How long requests in progress get to finish. */
const graceMs = 2000;

/** Resolves to the server's URL. `flag` is what its address and port flags start with. */
export async function listen(
  server: FastifyInstance,
  { host, port, flag }: { host: string; port: number; flag: string },
): Promise<string> {
  try {
    await server.listen({ host, port });
  } catch (cause) {
    const reason = asError(cause).message.replace(/^listen \w+: /, '');
    const message = `cannot listen: ${reason}; change ${flag}-port or ${flag}-address, or set ${flag}=false`;
    throw Object.assign(new Error(message, { cause }), { code: codeOf(cause) });
  }
  const bound = server.server.address() as AddressInfo;
  return `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
}

/** Stops accepting, and closes each connection as soon as its request has been answered. */
export async function close(server: FastifyInstance): Promise<void> {
  const deadline = performance.now() + graceMs;
  const timer = setInterval(() => {
    if (performance.now() < deadline) server.server.closeIdleConnections();
    else server.server.closeAllConnections();
  }, 10);
  await server.close().finally(() => {
    clearInterval(timer);
  });
}
