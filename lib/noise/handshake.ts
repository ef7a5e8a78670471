// The public handshake: checks its arguments, and frames messages as Noise does (section 3).
import { joinBytes } from '../bytes/concat.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { copyOf } from '../bytes/memory.js';
import { checkFlag, readOptions } from '../errors.js';
import { maxMessageLength, noBytes } from './constants.js';
import { checkMessageLength } from './errors.js';
import { HandshakeBase } from './handshake-base.js';
import { HandshakeState, type CipherStates } from './handshake-state.js';
import { takeKeys, type KeyOptions } from './keys.js';
import { resolveProtocol } from './protocol.js';

/** One party's side of a handshake. */
export interface HandshakeOptions extends KeyOptions {
  /** Such as `Noise_XX_25519_ChaChaPoly_SHA256`. */
  protocol: string;
  /** Whether this side writes the first message. By default it does not. */
  initiator?: boolean;
  /** Context that must be the same on both sides. It is not sent. */
  prologue?: BytesLike;
  /** A custom pattern in the specification's notation, such as `<- s ... -> e, es; <- e, ee`. */
  pattern?: string;
}

/** The names of those options. */
export const handshakeOptionNames: readonly (keyof HandshakeOptions)[] = [
  'protocol',
  'initiator',
  'prologue',
  'pattern',
  'staticKey',
  'remoteStatic',
  'psks',
  'ephemeralKey',
  'remoteEphemeral',
];

/** A Noise handshake. A step that throws changes nothing. */
export class Handshake extends HandshakeBase {
  readonly #state: HandshakeState;

  constructor(options: HandshakeOptions) {
    const checked = readOptions('Handshake', options, handshakeOptionNames);
    const protocol = resolveProtocol(checked.protocol, checked.pattern);
    const initiator = checkFlag('initiator', checked.initiator);
    const { prologue = noBytes } = checked;
    const context = asBytes(prologue, 'prologue');
    const keys = takeKeys(protocol, initiator, checked);
    const state = new HandshakeState(protocol, initiator, context, keys);
    super(state);
    this.#state = state;
  }

  /** The next message. Its payload is encrypted only if the pattern has a key by then. */
  writeMessage(payload: BytesLike = noBytes): Uint8Array {
    const bytes = asBytes(payload, 'payload');
    const { overhead } = this.#state.expect('write');
    checkMessageLength('payload', bytes.length, 0, maxMessageLength - overhead);
    const { keys, body } = this.#state.write(bytes);
    return joinBytes([...keys, body]);
  }

  /** The payload of the other party's next message. */
  readMessage(message: BytesLike): Uint8Array {
    const bytes = asBytes(message, 'message');
    const { fields, overhead } = this.#state.expect('read');
    checkMessageLength('message', bytes.length, overhead, maxMessageLength);
    let at = 0;
    const keys = fields.map(({ length }) => copyOf(bytes, at, (at += length)));
    return this.#state.read({ keys, body: copyOf(bytes, at, bytes.length) });
  }

  /** The channel's two directions, once. Wipes the handshake's secrets. */
  split(): CipherStates {
    return this.#state.split(maxMessageLength);
  }
}
