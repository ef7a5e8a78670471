// The HandshakeState object (section 5.3). It leaves the framing of a message to its users:
// Handshake joins the parts, and Waku Noise puts them in a PayloadV2.
import { equalBytes } from '../bytes/equal.js';
import { x25519, type X25519KeyPair } from '../curve25519/index.js';
import { usedAfterClear } from '../errors.js';
import type { CipherState } from './cipher-state.js';
import { keyLength } from './constants.js';
import { noiseError } from './errors.js';
import { optionNames, type Keys } from './keys.js';
import type { DhToken, KeyToken } from './patterns/notation.js';
import type { MessagePattern } from './patterns/pattern.js';
import type { Protocol } from './protocol.js';
import { SymmetricState } from './symmetric-state.js';

/** A handshake message: a field for each `e` and `s` token, then the payload as it is sent. */
export interface MessageParts {
  readonly keys: readonly Uint8Array[];
  readonly body: Uint8Array;
}

/** The two directions of a channel. */
export interface CipherStates {
  readonly send: CipherState;
  readonly receive: CipherState;
}

/** All that a message changes. */
interface Progress extends Keys {
  readonly symmetric: SymmetricState;
  psksUsed: number;
}

/** A valid pattern and `takeKeys` together ensure that no key is absent when it is needed. */
function known<Key>(key: Key | undefined): Key {
  if (key === undefined) throw noiseError('MISSING_KEY', 'the pattern needs a key; got none');
  return key;
}

/** One party's side of a handshake. Its callers check types and lengths. */
export class HandshakeState {
  readonly protocol: Protocol;
  readonly initiator: boolean;
  #progress: Progress;
  #index = 0;
  #phase: 'running' | 'split' | 'cleared' = 'running';

  constructor(protocol: Protocol, initiator: boolean, prologue: Uint8Array, keys: Keys) {
    this.protocol = protocol;
    this.initiator = initiator;
    const progress = { ...keys, symmetric: new SymmetricState(protocol), psksUsed: 0 };
    progress.symmetric.mixHash(prologue);
    for (const party of ['initiator', 'responder'] as const) {
      const ours = (party === 'initiator') === initiator;
      for (const token of protocol.pattern[party].preMessage) {
        const publicKey = known(ours ? keys.local[token]?.publicKey : keys.remote[token]);
        progress.symmetric.mixHash(publicKey);
        this.#afterKey(progress, token, publicKey);
      }
    }
    this.#progress = progress;
  }

  get complete(): boolean {
    return this.#index === this.protocol.pattern.messages.length;
  }

  /** Whether the next message is ours. */
  get writesNext(): boolean {
    return !this.complete && (this.#index % 2 === 0) === this.initiator;
  }

  get handshakeHash(): Uint8Array {
    return this.#live().symmetric.handshakeHash;
  }

  get remoteStatic(): Uint8Array | undefined {
    return this.#live().remote.s?.slice();
  }

  /** The layout of the next message. Throws unless it is the turn of that action. */
  expect(action: 'write' | 'read'): MessagePattern {
    this.checkLive();
    if (this.complete || this.writesNext !== (action === 'write')) {
      throw this.#outOfTurn(`a ${action}`);
    }
    return this.protocol.pattern.messages[this.#index];
  }

  /** `newEphemeral` replaces any pair that was given at the start. */
  write(
    payload: Uint8Array,
    extraAd?: Uint8Array,
    newEphemeral?: () => X25519KeyPair,
  ): MessageParts {
    const { tokens } = this.expect('write');
    return this.#attempt((progress) => {
      const { symmetric, local } = progress;
      const keys: Uint8Array[] = [];
      for (const token of tokens) {
        if (token === 'e') {
          local.e = newEphemeral?.() ?? local.e ?? x25519.keyPair();
          const publicKey = local.e.publicKey.slice();
          symmetric.mixHash(publicKey);
          this.#afterKey(progress, token, publicKey);
          keys.push(publicKey);
        } else if (token === 's') {
          keys.push(symmetric.encryptAndHash(known(local.s).publicKey));
        } else {
          this.#mixSecret(progress, token);
        }
      }
      return { keys, body: symmetric.encryptAndHash(payload, extraAd) };
    });
  }

  /** The parts must be private copies. If `accept` throws, the message counts as not read. */
  read(
    { keys, body }: MessageParts,
    extraAd?: Uint8Array,
    accept = (payload: Uint8Array) => payload,
  ): Uint8Array {
    const { tokens } = this.expect('read');
    return this.#attempt((progress) => {
      let field = 0;
      for (const token of tokens) {
        if (token === 'e' || token === 's') this.#readKey(progress, token, keys[field++]);
        else this.#mixSecret(progress, token);
      }
      return accept(progress.symmetric.decryptAndHash(body, extraAd));
    });
  }

  /** Ends the handshake and wipes its secrets. `maxLength` limits the messages that follow. */
  split(maxLength: number): CipherStates {
    const { symmetric } = this.#live();
    if (!this.complete || this.#phase === 'split') throw this.#outOfTurn('a split');
    const [first, second] = symmetric.split(maxLength);
    this.#wipe();
    this.#phase = 'split';
    return this.initiator ? { send: first, receive: second } : { send: second, receive: first };
  }

  clear(): void {
    this.#wipe();
    this.#phase = 'cleared';
  }

  checkLive(): void {
    if (this.#phase === 'cleared') throw usedAfterClear('handshake');
  }

  #live(): Progress {
    this.checkLive();
    return this.#progress;
  }

  #outOfTurn(got: string): Error {
    const nextMessage = `a ${this.writesNext ? 'write' : 'read'} of message ${this.#index + 1}`;
    const ending = this.#phase === 'split' ? 'nothing more' : 'only its split';
    const expected = this.complete ? ending : nextMessage;
    return noiseError('OUT_OF_TURN', `the handshake expects ${expected}; got ${got}`);
  }

  /** Runs one message on a copy of the state, which becomes the state only if all goes well. */
  #attempt<Result>(step: (progress: Progress) => Result): Result {
    const before = this.#progress;
    const draft: Progress = {
      local: { ...before.local },
      remote: { ...before.remote },
      psks: before.psks,
      symmetric: before.symmetric.clone(),
      psksUsed: before.psksUsed,
    };
    let discarded = draft;
    try {
      const result = step(draft);
      [this.#progress, discarded] = [draft, before];
      this.#index++;
      return result;
    } finally {
      discarded.symmetric.wipe();
      if (discarded.local.e !== this.#progress.local.e) discarded.local.e?.clear();
    }
  }

  #readKey(progress: Progress, token: KeyToken, field: Uint8Array): void {
    const { symmetric, remote } = progress;
    // Only Waku's framing can bring an encrypted e.
    const inClear = token === 'e' && field.length === keyLength;
    if (inClear) symmetric.mixHash(field);
    const publicKey = inClear ? field : symmetric.decryptAndHash(field);
    const pinned = remote[token];
    if (pinned && !equalBytes(pinned, publicKey)) {
      const option = optionNames.remote[token];
      throw noiseError('REJECTED_KEY', `the other party's key must be ${option}; got another`);
    }
    remote[token] = publicKey;
    this.#afterKey(progress, token, publicKey);
  }

  /** With a psk, each ephemeral key also makes the cipher key fresh (section 9.2). */
  #afterKey({ symmetric }: Progress, token: KeyToken, publicKey: Uint8Array): void {
    if (token === 'e' && this.protocol.pattern.pskCount > 0) symmetric.mixKey(publicKey);
  }

  #mixSecret(progress: Progress, token: DhToken | 'psk'): void {
    const { symmetric, local, remote, psks } = progress;
    if (token === 'psk') {
      symmetric.mixKeyAndHash(psks[progress.psksUsed++]);
      return;
    }
    const ours = token[this.initiator ? 0 : 1] as KeyToken;
    const theirs = token[this.initiator ? 1 : 0] as KeyToken;
    const secret = x25519.sharedSecret(known(local[ours]).secretKey, known(remote[theirs]));
    symmetric.mixKey(secret);
    secret.fill(0);
  }

  #wipe(): void {
    const { symmetric, local, psks } = this.#progress;
    symmetric.wipe();
    for (const psk of psks) psk.fill(0);
    local.e?.clear();
    local.s = undefined;
  }
}
