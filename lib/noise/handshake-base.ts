import type { HandshakeState } from './handshake-state.js';

/** What a handshake offers whatever the framing of its messages. */
export abstract class HandshakeBase {
  readonly #state: HandshakeState;

  /** @internal */
  protected constructor(state: HandshakeState) {
    this.#state = state;
  }

  /** Whether every message has been written or read. */
  get complete(): boolean {
    return this.#state.complete;
  }

  /** Whether the next message is ours to write. */
  get writesNext(): boolean {
    return this.#state.writesNext;
  }

  /** The hash of the handshake so far. Once complete, it names the channel for both parties. */
  get handshakeHash(): Uint8Array {
    return this.#state.handshakeHash;
  }

  /** The other party's static public key, once it is known. */
  get remoteStatic(): Uint8Array | undefined {
    return this.#state.remoteStatic;
  }

  /** Wipes the secrets of a handshake that is given up, but not `staticKey`. Later use throws. */
  clear(): void {
    this.#state.clear();
  }
}
