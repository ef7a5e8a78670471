// The connection under a secure socket. One set of listeners serves the handshake and then the
// data, so that no byte or event falls between the two.
import type { Duplex } from 'node:stream';
import { asBytes } from '../../bytes/input.js';
import { noiseError } from '../errors.js';
import { FrameSplitter } from './frames.js';

/** How long the other party may take to hang up once both directions have ended. */
const lingerMs = 30_000;

const ignore = (): void => undefined;

/** Takes over a Duplex, and collects what it receives. */
export class Link {
  readonly transport: Duplex;
  readonly frames = new FrameSplitter();
  /** Called when bytes arrive, and when the connection ends or fails. */
  onChange = ignore;
  /** Set once nothing more will arrive: the error, for a reader that still expects something. */
  readFailure: Error | undefined;
  /** Set once nothing more can be sent either. */
  failure: Error | undefined;

  constructor(transport: Duplex & { setNoDelay?: () => unknown }) {
    this.transport = transport;
    // Each direction ends by a message of ours, and writes are joined here already.
    transport.allowHalfOpen = true;
    transport.setNoDelay?.();

    transport.pause();
    transport.on('data', (chunk: unknown) => {
      this.#receive(chunk);
    });
    transport.on('end', () => {
      this.readFailure ??= cutShort();
      this.onChange();
    });
    transport.on('error', (error) => {
      this.fail(error);
    });
    transport.on('close', () => {
      this.fail(cutShort());
    });
    if (!transport.readable || !transport.writable) this.fail(transport.errored ?? cutShort());
  }

  /** Polls now and at each change, until `poll` gives a value or throws, or `onChange` is set. */
  until<Value>(poll: () => Value | undefined): Promise<Value> {
    return new Promise((resolve, reject: (error: Error) => void) => {
      this.onChange = () => {
        try {
          const value = poll();
          if (value === undefined) return;
          resolve(value);
        } catch (error) {
          reject(error as Error);
        }
        this.onChange = ignore;
      };
      this.onChange();
    });
  }

  /** Gives the connection up. The first error stands. */
  fail(error: Error): void {
    if (this.failure) return;
    this.failure = error;
    this.readFailure ??= error;
    this.transport.destroy();
    this.onChange();
  }

  /** Hangs up without taking away what the other party has yet to read. */
  close(): void {
    const { transport } = this;
    if (transport.destroyed) return;
    const timer = setTimeout(() => transport.destroy(), lingerMs).unref();
    transport.once('close', () => {
      clearTimeout(timer);
    });
    transport.end();
  }

  /** Lets the connection run to its end, keeping nothing. */
  ignoreInput(): void {
    this.#receive = ignore;
    this.transport.resume();
  }

  #receive = (chunk: unknown): void => {
    try {
      this.frames.push(asBytes(chunk, "the connection's data", 'a stream without an encoding'));
    } catch (error) {
      this.fail(error as Error);
      return;
    }
    this.onChange();
  };
}

function cutShort(): Error {
  const message =
    'the connection must end with an encrypted end message; got one that was cut short';
  return noiseError('TRUNCATED', message);
}
