import type { Libp2p, PeerId } from '@libp2p/interface';

const tag = 'service-client';

/**
 * The peer store's policy. A peer that has left is forgotten at the next sweep, unless a service
 * holds a slot for it; a slot also makes its connection the last to be closed for lack of room.
 */
export class PeerSlots {
  readonly #libp2p: Libp2p;
  readonly #holds = new Map<string, number>();
  readonly #departed = new Map<string, PeerId>();

  constructor(libp2p: Libp2p) {
    this.#libp2p = libp2p;
    libp2p.addEventListener('peer:connect', ({ detail }) => {
      this.#departed.delete(detail.toString());
    });
    libp2p.addEventListener('peer:disconnect', ({ detail }) => {
      this.#departed.set(detail.toString(), detail);
    });
  }

  /** Keeps what is known of a peer until the returned function is called. */
  hold(peer: PeerId): () => void {
    this.#count(peer, 1);
    return () => {
      this.#count(peer, -1);
    };
  }

  async sweep(): Promise<void> {
    for (const [id, peer] of this.#departed) {
      if (this.#holds.has(id)) continue;
      this.#departed.delete(id);
      await this.#libp2p.peerStore.delete(peer);
    }
  }

  #count(peer: PeerId, change: number): void {
    const id = peer.toString();
    const holds = (this.#holds.get(id) ?? 0) + change;
    if (holds > 0) this.#holds.set(id, holds);
    else this.#holds.delete(id);
    const tags = { [tag]: holds > 0 ? { value: 50 } : undefined };
    // The tag only ranks connections, so the slot works without it.
    this.#libp2p.peerStore.merge(peer, { tags }).catch(() => undefined);
  }
}
