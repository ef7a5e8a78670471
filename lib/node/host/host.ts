// A libp2p host with what every Waku peer needs, relay or light client alike.
import './polyfills.js';
import { identify } from '@libp2p/identify';
import type { Connection, Libp2p, PrivateKey } from '@libp2p/interface';
import { ping } from '@libp2p/ping';
import { tcp } from '@libp2p/tcp';
import { createLibp2p, type ServiceFactoryMap } from 'libp2p';
import { version } from '../../version.js';
import type { Counters } from '../counters.js';
import { asError } from '../errors.js';
import { reasonOf, type Logger } from '../log.js';
import { encrypter, muxers } from './connections.js';
import { flushWrites } from './joined-writes.js';
import { PeerSlots } from './peer-slots.js';
import { webSocketTransport } from './websocket.js';

/** How often whatever has expired is cleared away. */
export const sweepMs = 60_000;
/** New connections a second from one address, and handshakes at once. Clients share addresses. */
const maxNewConnections = 1000;

/** How to make a host. Without `listen` it only dials; without a key it makes one. */
export interface HostOptions {
  log: Logger;
  counters: Counters;
  privateKey?: PrivateKey;
  listen?: string[];
  maxConnections?: number;
  services?: ServiceFactoryMap;
}

interface WithAddressTimer {
  components?: { addressManager: { _updatePeerStoreAddresses?: { stop?(): unknown } } };
}

/** Closes a connection, by force if the peer does not play along within a second. */
export async function hangUp(connection: Connection): Promise<void> {
  await connection.close().catch((error: unknown) => {
    connection.abort(asError(error));
  });
}

/** libp2p, a log and counters: all that a protocol's service or client needs. */
export class Host {
  readonly libp2p: Libp2p;
  readonly log: Logger;
  readonly counters: Counters;
  readonly slots: PeerSlots;
  readonly #stopping = new AbortController();
  readonly #timers: NodeJS.Timeout[] = [];

  private constructor(libp2p: Libp2p, { log, counters }: HostOptions) {
    this.libp2p = libp2p;
    this.log = log;
    this.counters = counters;
    this.slots = new PeerSlots(libp2p);
    this.every(sweepMs, () => this.slots.sweep());
  }

  /** Not yet started: add the protocols first, since peers read the list as they connect. */
  static async create(options: HostOptions): Promise<Host> {
    const { privateKey, listen = [], maxConnections, services } = options;
    const libp2p = await createLibp2p({
      start: false,
      privateKey,
      nodeInfo: { name: 'hagane', version, userAgent: `hagane/${version}` },
      addresses: { listen },
      transports: [tcp(), webSocketTransport],
      connectionEncrypters: [encrypter],
      streamMuxers: muxers,
      connectionManager: {
        maxConnections,
        inboundConnectionThreshold: maxNewConnections,
        maxIncomingPendingConnections: maxNewConnections,
      },
      services: {
        identify: identify(),
        // At the default of one, a ping that overlaps the last would cost the connection.
        ping: ping({ maxInboundStreams: 32, maxOutboundStreams: 32 }),
        ...services,
      },
    });
    return new Host(libp2p, options);
  }

  /** Aborts when the host begins to stop. */
  get signal(): AbortSignal {
    return this.#stopping.signal;
  }

  /** Runs a task again and again until the host stops. */
  every(ms: number, task: () => Promise<void> | void): void {
    const run = async (): Promise<void> => {
      try {
        await task();
      } catch (error) {
        this.log.error({ reason: reasonOf(error) }, 'a periodic task failed');
      }
    };
    this.#timers.push(setInterval(() => void run(), ms));
  }

  /** Sends what is queued, as far as peers take it within a second, and closes everything. */
  async stop(): Promise<void> {
    flushWrites();
    this.#stopping.abort();
    for (const timer of this.#timers) clearInterval(timer);
    await Promise.all(this.libp2p.getConnections().map(hangUp));
    await this.libp2p.stop();
    // libp2p leaves this timer running, which would hold the process for another second.
    const { components } = this.libp2p as WithAddressTimer;
    await components?.addressManager._updatePeerStoreAddresses?.stop?.();
  }
}
