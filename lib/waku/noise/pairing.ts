// Device pairing (43/WAKU2-DEVICE-PAIRING). Each party commits to its static key before the user
// compares the auth code, and opens that commitment afterwards.
import { concatBytes } from '../../bytes/concat.js';
import { equalBytes } from '../../bytes/equal.js';
import type { BytesLike } from '../../bytes/input.js';
import { asDataView } from '../../bytes/memory.js';
import { randomBytes } from '../../bytes/random.js';
import { utf8 } from '../../bytes/utf8.js';
import type { X25519KeyPair } from '../../curve25519/index.js';
import { sha256 } from '../../digest/index.js';
import { checkInteger, invalidType, readOptions, usedAfterClear } from '../../errors.js';
import { noiseError } from '../../noise/errors.js';
import { checkKeyPair } from '../../noise/keys.js';
import { quote } from '../quote.js';
import { discard, type ChannelOptions, type Discarded, type WakuChannel } from './channel.js';
import { faultOf, wakuNoiseError } from './errors.js';
import { WakuHandshake } from './handshake.js';
import { draw, drawKeyPair, type RandomSource } from './keys.js';
import { deriveFromHash } from './nametags.js';
import { checkNametag, checkPayload, nametagLength, type PayloadV2 } from './payload.js';
import { checkLabel, formatPairingQr, parsePairingQr, type PairingQr } from './qr.js';

interface CommonOptions {
  /** This device's long-term pair, from `x25519.keyPair()`. */
  staticKey: X25519KeyPair;
  /** The two devices must have the same. */
  applicationName: string;
  /** The two devices must have the same. */
  applicationVersion: string;
  /** Asked for the commitment's salt, then the ephemeral key, then an offer's nametag. */
  random?: RandomSource;
}

/** For the device that shows the QR code. */
export interface OfferOptions extends CommonOptions {
  /** A part of the content topic. */
  shardId: string;
  /** Milliseconds within which the first message must come: 60,000 by default. */
  expiresIn?: number;
}

/** For the device that scans it. */
export interface AcceptOptions extends CommonOptions {
  /** The offer's `qr`. */
  qr: string;
  /** The offer's `nametag`. */
  nametag: BytesLike;
}

interface Setup {
  readonly qr: PairingQr;
  readonly nametag: Uint8Array;
  readonly staticKey: X25519KeyPair;
  readonly salt: Uint8Array;
  readonly random: RandomSource;
  /** These two are the responder's. */
  readonly ephemeralKey?: X25519KeyPair;
  readonly deadline?: number;
}

const commonOptions = ['staticKey', 'applicationName', 'applicationVersion', 'random'];
const saltLength = 32;
const authCodeDigits = 8;

/** What anyone could post to the topic, and so must not end the pairing. */
const discardReasons = new Map<string | undefined, Discarded['reason']>([
  ['NOISE_NAMETAG', 'nametag'],
  ['NOISE_MALFORMED_HANDSHAKE', 'protocol-id'],
  ['NOISE_HANDSHAKE', 'malformed'],
  ['NOISE_PUBLIC_KEY', 'malformed'],
  ['NOISE_PAYLOAD', 'malformed'],
  ['AUTH', 'authentication'],
]);

function commit(publicKey: Uint8Array, salt: Uint8Array): Uint8Array {
  return sha256(concatBytes(publicKey, salt));
}

function readCommon(
  options: Partial<CommonOptions>,
): Required<CommonOptions> & Pick<Setup, 'salt'> {
  const staticKey = checkKeyPair('staticKey', options.staticKey);
  if (!staticKey) throw invalidType('staticKey', 'from x25519.keyPair()', staticKey);
  const { random = randomBytes } = options;
  return {
    staticKey,
    applicationName: checkLabel('applicationName', options.applicationName),
    applicationVersion: checkLabel('applicationVersion', options.applicationVersion),
    random,
    salt: draw(random, saltLength),
  };
}

/** One device's side of a pairing: three messages, the first from the device that scans. */
export class Pairing {
  /** The text for the QR code. */
  readonly qr: string;
  /** Of the first message. It must reach the scanning device along with the QR text. */
  readonly nametag: Uint8Array;
  /** Where the messages go. */
  readonly contentTopic: string;
  readonly #setup: Setup;
  readonly #handshake: WakuHandshake;
  #remoteCommitment: Uint8Array;
  #authCode: string | undefined;
  #confirmed = false;
  #cleared = false;

  private constructor(setup: Setup) {
    const { qr, staticKey, ephemeralKey } = setup;
    this.qr = formatPairingQr(qr);
    this.nametag = setup.nametag.slice();
    const application = `${qr.applicationName}/${qr.applicationVersion}`;
    this.contentTopic = `/${application}/wakunoise/1/sessions_shard-${qr.shardId}/proto`;
    this.#setup = setup;
    // For the responder, the first message replaces it.
    this.#remoteCommitment = qr.commitment;
    this.#handshake = new WakuHandshake({
      pattern: 'WakuPairing',
      initiator: !ephemeralKey,
      prologue: utf8(this.qr),
      staticKey,
      ephemeralKey,
      preMessageKeys: [qr.ephemeralKey],
    });
  }

  /** Starts as the responder, which shows `qr` and reads first. */
  static offer(options: OfferOptions): Pairing {
    const checked = readOptions('offer', options, [...commonOptions, 'shardId', 'expiresIn']);
    const { expiresIn = 60_000 } = checked;
    const deadline = Date.now() + checkInteger('expiresIn', expiresIn, 1, Number.MAX_SAFE_INTEGER);
    const shardId = checkLabel('shardId', checked.shardId);
    const { staticKey, random, salt, ...application } = readCommon(checked);
    const ephemeralKey = drawKeyPair(random);
    const commitment = commit(staticKey.publicKey, salt);
    const qr = { ...application, shardId, ephemeralKey: ephemeralKey.publicKey, commitment };
    const nametag = draw(random, nametagLength);
    return new Pairing({ qr, nametag, staticKey, salt, random, ephemeralKey, deadline });
  }

  /** Starts as the initiator, which has scanned the code and writes first. */
  static accept(options: AcceptOptions): Pairing {
    const checked = readOptions('accept', options, [...commonOptions, 'qr', 'nametag']);
    const qr = parsePairingQr(checked.qr as string);
    const nametag = checkNametag(checked.nametag, nametagLength);
    const { staticKey, random, salt, ...application } = readCommon(checked);
    for (const field of ['applicationName', 'applicationVersion'] as const) {
      if (qr[field] === application[field]) continue;
      const expected = `the QR text's ${field} must be ${quote(application[field])}`;
      throw wakuNoiseError('QR', `${expected}; got ${quote(qr[field])}`);
    }
    return new Pairing({ qr, nametag, staticKey, salt, random });
  }

  /** Whether all three messages have passed. */
  get complete(): boolean {
    return this.#handshake.complete;
  }

  /** Whether the next message is ours. */
  get writesNext(): boolean {
    return this.#handshake.writesNext;
  }

  /** Eight digits for the user to compare on the two devices, once the first message has passed. */
  get authCode(): string | undefined {
    return this.#authCode;
  }

  /** Says that the user saw the same code on both devices. If not, call `clear()`. */
  confirm(): void {
    if (this.#cleared) throw usedAfterClear('pairing');
    if (this.#authCode === undefined) {
      throw noiseError('OUT_OF_TURN', 'confirm() needs the auth code; got no first message yet');
    }
    this.#confirmed = true;
  }

  /** The next message. Those after the first reveal our static key, and so need `confirm()`. */
  writeMessage(): PayloadV2 {
    const { nametag, staticKey, salt, random } = this.#setup;
    if (this.#cleared) throw usedAfterClear('pairing');
    const first = this.#authCode === undefined;
    if (!first && this.writesNext && !this.#confirmed) {
      const message = 'the user must confirm the auth code before a key is sent; got no confirm()';
      throw wakuNoiseError('UNCONFIRMED', message);
    }
    const { message } = this.#handshake.step(
      first ? { payload: commit(staticKey.publicKey, salt), nametag, random } : { payload: salt },
    );
    if (!message) throw noiseError('OUT_OF_TURN', 'the pairing is complete; got another write');
    if (first) this.#deriveAuthCode();
    return message;
  }

  /**
   * Takes any message from the content topic. Throws, and clears the pairing, if the offer has
   * expired, a key is invalid or a commitment does not hold.
   */
  readMessage(message: PayloadV2<BytesLike>): { readonly discarded: false } | Discarded {
    const checked = checkPayload(message);
    if (this.#cleared) throw usedAfterClear('pairing');
    if (this.complete || this.writesNext) return discard('nametag');
    try {
      if (this.#authCode === undefined) this.#readCommitment(checked);
      else this.#readOpening(checked);
      return { discarded: false };
    } catch (error) {
      const reason = discardReasons.get(faultOf(error));
      if (reason) return discard(reason);
      this.clear();
      throw error;
    }
  }

  /** The channel to the other device, once. Its `remoteStatic` is the key to remember. */
  finalize(options?: ChannelOptions): WakuChannel {
    const channel = this.#handshake.finalize(options);
    this.#setup.salt.fill(0);
    return channel;
  }

  /** Gives the pairing up and wipes its secrets, but not `staticKey`. Later use throws. */
  clear(): void {
    this.#cleared = true;
    this.#handshake.clear();
    this.#setup.salt.fill(0);
  }

  #deriveAuthCode(): void {
    const number = asDataView(deriveFromHash(this.#handshake.handshakeHash, 8)).getBigUint64(0);
    this.#authCode = String(number).padStart(authCodeDigits, '0').slice(-authCodeDigits);
  }

  #readCommitment(message: PayloadV2): void {
    const { nametag, deadline = Infinity } = this.#setup;
    const late = Date.now() - deadline;
    if (late > 0) {
      throw noiseError('TIMEOUT', `the offer must be taken in time; got a message ${late} ms late`);
    }
    const { payload } = this.#handshake.step({ message, nametag });
    if (payload?.length !== sha256.outputLength) {
      throw wakuNoiseError('COMMITMENT', 'a commitment must be 32 bytes long; got another length');
    }
    this.#remoteCommitment = payload;
    this.#deriveAuthCode();
  }

  #readOpening(message: PayloadV2): void {
    const { payload: salt } = this.#handshake.step({ message });
    const key = this.#handshake.remoteStatic;
    if (key && salt && equalBytes(commit(key, salt), this.#remoteCommitment)) return;
    const expected = 'the static key that the other device committed to';
    throw wakuNoiseError('COMMITMENT', `expected ${expected}; got another`);
  }
}
