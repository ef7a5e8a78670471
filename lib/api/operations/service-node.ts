import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import { withCode } from '../../errors.js';
import type { Host } from '../../node/host/host.js';
import { reasonOf } from '../../node/log.js';

/** How long a caller waits for another node, as in nwaku. */
export const serviceTimeoutMs = 5000;

/** Another node that the APIs send requests to. It is dialled when needed. */
export class ServiceNode {
  readonly #host: Host;
  readonly #address: Multiaddr;
  #connection?: Connection;

  constructor(host: Host, address: Multiaddr) {
    this.#host = host;
    this.#address = address;
  }

  /** Runs `request` on a connection, all within the time limit. */
  async ask<Answer>(
    request: (connection: Connection, signal: AbortSignal) => Promise<Answer>,
  ): Promise<Answer> {
    const signal = AbortSignal.timeout(serviceTimeoutMs);
    if (this.#connection?.status !== 'open') this.#connection = await this.#dial(signal);
    return request(this.#connection, signal);
  }

  async #dial(signal: AbortSignal): Promise<Connection> {
    try {
      return await this.#host.libp2p.dial(this.#address, { signal });
    } catch (cause) {
      signal.throwIfAborted();
      const message = `cannot connect to ${this.#address.toString()}: ${reasonOf(cause)}`;
      throw withCode('ERR_HAGANE_DIAL_FAILED', new Error(message, { cause }));
    }
  }
}
