import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import { withCode } from '../../errors.js';
import type { Host } from '../../node/host/host.js';
import { reasonOf } from '../../node/log.js';

/** Aborts when a caller has waited for another node as long as in nwaku. */
export const serviceDeadline = (): AbortSignal => AbortSignal.timeout(5000);

/** Another node that the APIs send requests to. It is dialled when needed. */
export class ServiceNode {
  readonly #host: Host;
  readonly #address: Multiaddr;
  #connection?: Connection;

  constructor(host: Host, address: Multiaddr) {
    this.#host = host;
    this.#address = address;
  }

  async connect(signal: AbortSignal): Promise<Connection> {
    if (this.#connection?.status === 'open') return this.#connection;
    try {
      return (this.#connection = await this.#host.libp2p.dial(this.#address, { signal }));
    } catch (cause) {
      signal.throwIfAborted();
      const message = `cannot connect to ${this.#address.toString()}: ${reasonOf(cause)}`;
      throw withCode('ERR_HAGANE_DIAL_FAILED', new Error(message, { cause }));
    }
  }
}
