// One subscriber's pushes, from the queue to its stream.
import type { PeerId, Stream } from '@libp2p/interface';
import { asError } from '../errors.js';
import { maxStreamsPerProtocol } from '../host/connections.js';
import type { Host } from '../host/host.js';
import { atEndOfTurn, joinedLength } from '../host/joined-writes.js';
import { endStream, peerTimeoutMs } from '../requests/frames.js';
import { pushProtocol } from './codec.js';

/** Subscribers share their frames, so many full queues of the same messages cost little more. */
const maxQueuedBytes = 16 * 1024 * 1024;
const retryMs = 250;

/** Why a subscriber can no longer be served. */
export type PushFailure = 'queue_full' | 'timed_out' | 'lacks_protocol';

/** What identify says that a peer runs, if it has said. */
export async function identityOf(
  { libp2p }: Host,
  peer: PeerId,
): Promise<{ agent: string; protocols: string[] } | undefined> {
  const known = await libp2p.peerStore.get(peer).catch(() => undefined);
  const agent = known?.metadata.get('AgentVersion');
  return known && agent && { agent: Buffer.from(agent).toString(), protocols: known.protocols };
}

/** Sends in order, and never skips a push: if it cannot go on, it says so. */
export class PushQueue {
  readonly #host: Host;
  readonly #peer: PeerId;
  readonly #onFailure: (failure: PushFailure) => void;
  #frames: Uint8Array[] = [];
  #bytes = 0;
  #stream?: Stream;
  /** go-waku reads one push from a stream, while js-waku stalls unless a stream carries many. */
  #isStreamPerPush = false;
  #isOpening = false;
  #hasDialled = false;
  #isClosed = false;
  #deadline?: NodeJS.Timeout;
  #retry?: NodeJS.Timeout;

  constructor(host: Host, peer: PeerId, onFailure: (failure: PushFailure) => void) {
    this.#host = host;
    this.#peer = peer;
    this.#onFailure = onFailure;
  }

  push(frame: Uint8Array): void {
    if (this.#frames.push(frame) === 1) atEndOfTurn(this.#flush);
    this.#bytes += frame.length;
    if (this.#bytes > maxQueuedBytes) this.#onFailure('queue_full');
  }

  get isEmpty(): boolean {
    return this.#frames.length === 0;
  }

  /** Discards what is queued, and ends the stream. */
  close(): void {
    if (!this.isEmpty) this.#host.counters.add('pushes', 'discarded', this.#frames.length);
    this.#isClosed = true;
    this.#frames = [];
    clearTimeout(this.#deadline);
    clearTimeout(this.#retry);
    if (this.#stream) endStream(this.#stream);
  }

  readonly #flush = (): void => {
    const waiting = this.#frames.length;
    let sent = 0;
    while (sent < waiting && this.#stream && !this.#stream.writableNeedsDrain) {
      sent += this.#write(this.#stream, sent);
    }
    if (sent > 0) {
      this.#frames.splice(0, sent);
      this.#host.counters.add('pushes', 'sent', sent);
      clearTimeout(this.#deadline);
      this.#deadline = undefined;
    }
    if (this.isEmpty) return;
    this.#deadline ??= setTimeout(this.#onFailure, peerTimeoutMs, 'timed_out');
    if (!this.#stream && !this.#isOpening) void this.#open();
  };

  /** Joins frames from `start` on into one write. Returns how many. */
  #write(stream: Stream, start: number): number {
    const frames = this.#frames;
    const last = this.#isStreamPerPush ? start + 1 : frames.length;
    let end = start;
    let length = 0;
    while (end < last && length < joinedLength) length += frames[end++].length;
    try {
      stream.send(end - start === 1 ? frames[start] : Buffer.concat(frames.slice(start, end)));
    } catch (error) {
      stream.abort(asError(error));
      this.#stream = undefined;
      return 0;
    }
    this.#bytes -= length;
    if (this.#isStreamPerPush) {
      endStream(stream);
      this.#stream = undefined;
    }
    return end - start;
  }

  async #open(): Promise<void> {
    this.#isOpening = true;
    try {
      const stream = await this.#newStream();
      const identity = await identityOf(this.#host, this.#peer);
      this.#isStreamPerPush = identity?.agent.includes('go-waku') ?? false;
      this.#adopt(stream);
      this.#resume();
    } catch (error) {
      if (this.#isClosed) return;
      if (asError(error).name === 'UnsupportedProtocolError') this.#onFailure('lacks_protocol');
      else this.#retry = setTimeout(this.#resume, retryMs);
    }
  }

  readonly #resume = (): void => {
    this.#isOpening = false;
    atEndOfTurn(this.#flush);
  };

  /** A subscriber that has gone is dialled once. After that it must come back by itself. */
  async #newStream(): Promise<Stream> {
    const { libp2p } = this.#host;
    let connection = libp2p.getConnections(this.#peer).findLast(({ status }) => status === 'open');
    if (!connection) {
      if (this.#hasDialled) throw new Error('not connected');
      this.#hasDialled = true;
      connection = await libp2p.dial(this.#peer);
    }
    this.#hasDialled = false;
    return connection.newStream(pushProtocol, { maxOutboundStreams: maxStreamsPerProtocol });
  }

  #adopt(stream: Stream): void {
    stream.closeRead().catch(() => undefined);
    if (this.#isClosed) {
      endStream(stream);
      return;
    }
    this.#stream = stream;
    stream.addEventListener('drain', () => {
      atEndOfTurn(this.#flush);
    });
    stream.addEventListener('close', () => {
      if (this.#stream === stream) this.#stream = undefined;
      atEndOfTurn(this.#flush);
    });
  }
}
