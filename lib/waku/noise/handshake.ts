// A Waku Noise handshake: the engine of hagane/noise, with padding, nametags and PayloadV2.
import { equalBytes } from '../../bytes/equal.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { randomBytes } from '../../bytes/random.js';
import { checkFlag, readOptions } from '../../errors.js';
import { keyLength, noBytes } from '../../noise/constants.js';
import { HandshakeBase } from '../../noise/handshake-base.js';
import { HandshakeState } from '../../noise/handshake-state.js';
import type { KeyField } from '../../noise/patterns/pattern.js';
import { WakuChannel, type ChannelOptions } from './channel.js';
import { wakuNoiseError } from './errors.js';
import { drawKeyPair, takeWakuKeys, type RandomSource, type WakuKeyOptions } from './keys.js';
import { deriveFromHash } from './nametags.js';
import { requirePadding, withPadding } from './padding.js';
import { resolvePattern, type CustomPattern, type PatternName } from './patterns.js';
import {
  checkNametag,
  checkPayload,
  nametagLengthIn,
  type FormatOptions,
  type PayloadV2,
} from './payload.js';

/** One party's side of a handshake. */
export interface WakuHandshakeOptions extends WakuKeyOptions, FormatOptions {
  pattern: PatternName | CustomPattern;
  /** Whether this side writes the first message. By default it does not. */
  initiator?: boolean;
  /** Context that must be the same on both sides. It is not sent. */
  prologue?: BytesLike;
}

/** What one step takes. */
export interface StepOptions {
  /** When it is our turn to write. Empty by default. */
  payload?: BytesLike;
  /** When it is our turn to read. */
  message?: PayloadV2<BytesLike>;
  /** The same on both sides. By default, the handshake's present `nametag`. */
  nametag?: BytesLike;
  /** The source of an ephemeral key. */
  random?: RandomSource;
}

/** A write gives the `message` to send, and a read the `payload`. After the last, neither. */
export interface StepResult {
  readonly message?: PayloadV2;
  readonly payload?: Uint8Array;
}

const optionNames: readonly (keyof WakuHandshakeOptions)[] = [
  'pattern',
  'initiator',
  'prologue',
  'format',
  'staticKey',
  'ephemeralKey',
  'psk',
  'preMessageKeys',
];

/** The state decides what is encrypted. A sender's flag that says otherwise is refused. */
function checkKeyFields(fields: readonly KeyField[], keys: readonly Uint8Array[]): void {
  if (keys.length !== fields.length) {
    const message = `this handshake message must have ${fields.length} keys; got ${keys.length}`;
    throw wakuNoiseError('HANDSHAKE', message);
  }
  fields.forEach(({ token, keyed }, i) => {
    const encrypted = keys[i].length > keyLength;
    if (encrypted === keyed || (token === 'e' && !encrypted)) return;
    const message = `the key ${token} must have flag ${Number(keyed)}; got ${Number(encrypted)}`;
    throw wakuNoiseError('PUBLIC_KEY', message);
  });
}

/** A handshake of 35/WAKU2-NOISE. A step that throws changes nothing. */
export class WakuHandshake extends HandshakeBase {
  readonly #state: HandshakeState;
  readonly #protocolId: number;
  readonly #nametagLength: number;

  constructor(options: WakuHandshakeOptions) {
    const checked = readOptions('WakuHandshake', options, optionNames);
    const { protocol, protocolId } = resolvePattern(checked.pattern);
    const nametagLength = nametagLengthIn(checked.format);
    const initiator = checkFlag('initiator', checked.initiator);
    const { prologue = noBytes } = checked;
    const context = asBytes(prologue, 'prologue');
    const keys = takeWakuKeys(protocol, initiator, checked);
    const state = new HandshakeState(protocol, initiator, context, keys);
    super(state);
    this.#state = state;
    this.#protocolId = protocolId;
    this.#nametagLength = nametagLength;
  }

  /** A nametag that follows from the handshake so far. Empty in the plain format. */
  get nametag(): Uint8Array {
    return deriveFromHash(this.handshakeHash, this.#nametagLength);
  }

  /** Writes or reads the next message, as the role and the pattern decide. */
  step(options?: StepOptions): StepResult {
    const checked = readOptions('step', options, ['payload', 'message', 'nametag', 'random']);
    const { payload, message, random = randomBytes, nametag: given = this.nametag } = checked;
    const nametag = checkNametag(given, this.#nametagLength);
    this.#state.checkLive();
    if (this.complete) return {};
    if (message === undefined) return { message: this.#write(payload, nametag, random) };
    if (payload === undefined) return { payload: this.#read(checkPayload(message), nametag) };
    throw wakuNoiseError('HANDSHAKE', 'a step takes a payload or a message; got both');
  }

  /** The channel, once. Wipes the handshake's secrets. */
  finalize(options?: ChannelOptions): WakuChannel {
    const inOrder = checkFlag('inOrder', readOptions('finalize', options, ['inOrder']).inOrder);
    return new WakuChannel(this.#state, this.#nametagLength > 0, inOrder);
  }

  #write(payload: unknown = noBytes, nametag: Uint8Array, random: RandomSource): PayloadV2 {
    const { keys, body } = withPadding(asBytes(payload, 'payload'), (padded) =>
      this.#state.write(padded, nametag, () => drawKeyPair(random)),
    );
    return { nametag, protocolId: this.#protocolId, keys, body };
  }

  #read({ nametag, protocolId, keys, body }: PayloadV2, expected: Uint8Array): Uint8Array {
    if (!equalBytes(nametag, expected)) {
      throw wakuNoiseError('NAMETAG', "expected this step's nametag; got another message's");
    }
    const { fields, payloadTagLength } = this.#state.expect('read');
    if (protocolId !== this.#protocolId) {
      const message = `the protocol id must be ${this.#protocolId}; got ${protocolId}`;
      throw wakuNoiseError('MALFORMED_HANDSHAKE', message);
    }
    checkKeyFields(fields, keys);
    if (body.length < payloadTagLength) {
      throw wakuNoiseError('PAYLOAD', `the body must end in a tag; got ${body.length} bytes`);
    }
    const parts = { keys: keys.map((key) => new Uint8Array(key)), body: new Uint8Array(body) };
    return this.#state.read(parts, expected, requirePadding);
  }
}
