// Transport messages, after the handshake.
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { invalidType, outOfRange, usedAfterClear } from '../../errors.js';
import { maxNonce, nonceExhausted } from '../../noise/cipher-state.js';
import { tagLength } from '../../noise/constants.js';
import type { CipherStates, HandshakeState } from '../../noise/handshake-state.js';
import { faultOf } from './errors.js';
import { NametagSequence, NametagWindow } from './nametags.js';
import { removePadding, withPadding } from './padding.js';
import { checkPayload, maxBodyLength, type PayloadV2 } from './payload.js';

/** For `finalize`. */
export interface ChannelOptions {
  /** Discards a message that comes early as `messages-lost`, instead of delivering it. */
  inOrder?: boolean;
}

/** A message that was not for this reader, or not genuine. The reader goes on as before. */
export interface Discarded {
  readonly discarded: true;
  /** `nametag` covers other people's messages, replays and our own. */
  readonly reason: 'nametag' | 'protocol-id' | 'malformed' | 'authentication';
}

/** What `readMessage` gives. `lost` counts the messages that this one has overtaken. */
export type ReadResult =
  | {
      readonly discarded: false;
      readonly payload: Uint8Array;
      /** The sender's count, from 0. */
      readonly sequence: bigint;
      readonly lost: number;
    }
  | { readonly discarded: true; readonly reason: 'messages-lost'; readonly lost: number }
  | Discarded;

const transportId = 0;

/** A report of a discarded message. */
export const discard = (reason: Discarded['reason']): Discarded => ({ discarded: true, reason });

/** Both directions of an encrypted conversation. `finalize()` makes one. */
export class WakuChannel {
  /** The other party's static public key. Only a custom pattern can lack one. */
  readonly remoteStatic: Uint8Array | undefined;
  /** The same on both sides, and different for each channel. */
  readonly handshakeHash: Uint8Array;
  readonly #ciphers: CipherStates;
  readonly #inOrder: boolean;
  /** Absent in the plain format. */
  readonly #nametags: { outbound: NametagSequence; inbound: NametagWindow } | undefined;
  #ended: 'exhausted' | 'cleared' | undefined;

  /** @internal */
  constructor(state: HandshakeState, tagged: boolean, inOrder: boolean) {
    this.#ciphers = state.split(maxBodyLength);
    this.#inOrder = inOrder;
    this.remoteStatic = state.remoteStatic;
    this.handshakeHash = state.handshakeHash;
    if (!tagged) return;
    this.#nametags = {
      outbound: new NametagSequence(this.handshakeHash, state.initiator),
      inbound: new NametagWindow(new NametagSequence(this.handshakeHash, !state.initiator)),
    };
  }

  /** Pads and encrypts the next message. */
  writeMessage(payload: BytesLike): PayloadV2 {
    const bytes = asBytes(payload, 'payload');
    const number = this.#nextNumber('send');
    const nametag = this.#nametags?.outbound.at(number) ?? new Uint8Array(0);
    const body = withPadding(bytes, (padded) => this.#ciphers.send.encrypt(padded, nametag));
    return { nametag, protocolId: transportId, keys: [], body };
  }

  /** Delivers each message once. In the tagged format it may come late, or up to 49 early. */
  readMessage(message: PayloadV2<BytesLike>): ReadResult {
    const { nametag, protocolId, keys, body } = checkPayload(message);
    const next = this.#nextNumber('receive');
    const window = this.#nametags?.inbound;
    const sequence = window ? window.find(nametag) : next;
    if (sequence === undefined || (!window && nametag.length > 0)) return discard('nametag');
    if (protocolId !== transportId) return discard('protocol-id');
    if (keys.length > 0 || body.length < tagLength) return discard('malformed');

    const padded = this.#decryptAt(sequence, body, nametag);
    if (!padded) return discard('authentication');
    const lost = sequence > next ? Number(sequence - next) : 0;
    if (lost > 0 && this.#inOrder) {
      padded.fill(0);
      return { discarded: true, reason: 'messages-lost', lost };
    }
    if (sequence >= next) this.#ciphers.receive.setNonce(sequence + 1n);
    window?.accept(nametag, sequence);
    const payload = removePadding(padded);
    return payload ? { discarded: false, payload, sequence, lost } : discard('malformed');
  }

  /** Gives up on the next `count` inbound messages for good. */
  skip(count: number | bigint): void {
    if (typeof count !== 'number' && typeof count !== 'bigint') {
      throw invalidType('count', 'a number or a bigint', count);
    }
    const next = this.#nextNumber('receive');
    const whole = typeof count === 'bigint' || Number.isInteger(count);
    if (!whole || count < 0 || count > maxNonce - next) {
      throw outOfRange('count', `an integer from 0 to ${maxNonce - next}`, count);
    }
    this.#ciphers.receive.setNonce(next + BigInt(count));
    this.#nametags?.inbound.moveTo(next + BigInt(count));
  }

  /** Wipes the keys. Any later use throws. */
  clear(): void {
    this.#ciphers.send.clear();
    this.#ciphers.receive.clear();
    this.#nametags?.outbound.wipe();
    this.#nametags?.inbound.wipe();
    this.#ended = 'cleared';
  }

  /** An exhausted nonce ends both directions. */
  #nextNumber(direction: keyof CipherStates): bigint {
    if (this.#ended === 'cleared') throw usedAfterClear('channel');
    if (!this.#ended) {
      const { nonce } = this.#ciphers[direction];
      if (nonce < maxNonce) return nonce;
      this.clear();
      this.#ended = 'exhausted';
    }
    throw nonceExhausted();
  }

  /** Leaves the nonce where it was. */
  #decryptAt(sequence: bigint, body: Uint8Array, nametag: Uint8Array): Uint8Array | undefined {
    const { receive } = this.#ciphers;
    const { nonce } = receive;
    try {
      receive.setNonce(sequence);
      return receive.decrypt(body, nametag);
    } catch (error) {
      if (faultOf(error) === 'AUTH') return undefined;
      throw error;
    } finally {
      receive.setNonce(nonce);
    }
  }
}
