// The encrypted Duplex that follows the handshake.
import { Duplex } from 'node:stream';
import { allocate } from '../../bytes/memory.js';
import { maxMessageLength, noBytes, tagLength } from '../constants.js';
import { checkMessageLength } from '../errors.js';
import type { CipherStates } from '../handshake-state.js';
import type { Handshake } from '../handshake.js';
import { frame, FrameSealer } from './frames.js';
import type { Link } from './link.js';
import { reclaimMemory } from './send-memory.js';

type Callback = (error?: Error | null) => void;

/** Writes that queue up are sealed together, so this is about one full message. */
const highWaterMark = 65_536;

/** An encrypted connection. It ends cleanly only if the other party ended it. */
export class SecureSocket extends Duplex {
  /** The other party's static public key, if the pattern has one. */
  readonly remoteStatic: Uint8Array | undefined;
  /** The same on both sides, and different for each connection. */
  readonly handshakeHash: Uint8Array;
  readonly #link: Link;
  readonly #ciphers: CipherStates;
  #receivedEnd = false;
  #sentEnd = false;
  #writing = false;
  /** Waits until what arrived intact before it has been read. */
  #failure: Error | undefined;

  /** @internal */
  constructor(link: Link, handshake: Handshake) {
    super({ highWaterMark });
    this.#link = link;
    this.#ciphers = handshake.split();
    this.remoteStatic = handshake.remoteStatic;
    this.handshakeHash = handshake.handshakeHash;
    link.onChange = () => {
      this.#update();
    };
    link.transport.resume();
    // The caller must get to listen before anything can fail.
    setImmediate(link.onChange);
  }

  /** Destroys the socket, which wipes its keys. */
  clear(): void {
    this.destroy();
  }

  /** @internal */
  override read(size?: number): unknown {
    const chunk: unknown = super.read(size);
    const starved = chunk === null && size !== 0;
    if (this.#failure && !this.#receivedEnd && (starved || this.readableLength === 0)) {
      this.destroy(this.#failure);
    }
    return chunk;
  }

  /** @internal */
  override _read(): void {
    this.#link.transport.resume();
  }

  /** @internal */
  override _writev(writes: { chunk: Uint8Array }[], callback: Callback): void {
    const chunks = writes.map((write) => write.chunk);
    this.#sendAll(new FrameSealer(this.#ciphers.send, chunks), callback);
  }

  /** @internal */
  override _final(callback: Callback): void {
    const seal = (): Uint8Array => frame(this.#ciphers.send.encrypt(noBytes));
    this.#send(seal, (error) => {
      this.#sentEnd = !error;
      if (this.#sentEnd && this.#receivedEnd) this.#link.close();
      callback(error);
    });
  }

  /** @internal */
  override _destroy(error: Error | null, callback: Callback): void {
    this.#ciphers.send.clear();
    this.#ciphers.receive.clear();
    if (!this.#sentEnd || !this.#receivedEnd) this.#link.transport.destroy();
    callback(error);
  }

  #sendAll(sealer: FrameSealer, callback: Callback): void {
    if (sealer.done) {
      callback();
      return;
    }
    this.#send(
      () => sealer.nextBatch(),
      (error) => {
        if (error) callback(error);
        else this.#sendAll(sealer, callback);
      },
    );
  }

  /** Calls back once the connection has taken the bytes, which is the back-pressure. */
  #send(seal: () => Uint8Array, callback: Callback): void {
    const link = this.#link;
    try {
      if (link.failure) throw link.failure;
      const bytes = seal();
      this.#writing = true;
      link.transport.write(bytes, (error) => {
        this.#writing = false;
        callback(error && (link.failure ?? error));
      });
      reclaimMemory(bytes, link.transport);
    } catch (error) {
      callback(error as Error);
    }
  }

  #update(): void {
    if (this.destroyed || this.#failure) return;
    const link = this.#link;
    while (!this.#receivedEnd) {
      const plaintext = this.#openNext();
      if (!plaintext) break;
      if (plaintext.length === 0) this.#endInput();
      else if (!this.push(plaintext)) link.transport.pause();
    }
    const failure = this.#receivedEnd ? link.failure : link.readFailure;
    if (failure && !(this.#receivedEnd && this.#sentEnd)) this.#fail(failure);
  }

  #openNext(): Uint8Array | undefined {
    const { frames } = this.#link;
    const message = this.destroyed ? undefined : frames.next();
    if (!message) return undefined;
    try {
      checkMessageLength('a message', message.length, tagLength, maxMessageLength);
      const length = message.length - tagLength;
      // A chunk is the connection's memory, which is not ours to write to.
      const plaintext = frames.ownsMessage ? message.subarray(0, length) : allocate(length);
      this.#ciphers.receive.decryptInto(plaintext, message);
      return plaintext;
    } catch (error) {
      this.#fail(error as Error);
      return undefined;
    }
  }

  #endInput(): void {
    this.#receivedEnd = true;
    this.#link.ignoreInput();
    if (this.#sentEnd) this.#link.close();
    this.push(null);
    // As a net.Socket does: with nothing left to read, the socket ends though nobody is reading.
    this.read(0);
  }

  #fail(error: Error): void {
    if (this.#failure) return;
    this.#failure = error;
    this.#link.fail(error);
    const unread = this.#receivedEnd ? !this.readableEnded : this.readableLength > 0;
    if (this.#writing || !unread) this.destroy(error);
    else if (this.#receivedEnd) this.once('end', () => this.destroy(error));
    // Wakes a reader that waits for more than is left.
    else if (this.listenerCount('readable') > 0) this.emit('readable');
  }
}
