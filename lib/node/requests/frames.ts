// The framing of every protocol but relay: an unsigned varint length, then one protobuf.
import type { Connection, Stream, StreamMessageEvent } from '@libp2p/interface';
import { copyOf } from '../../bytes/memory.js';
import { withCode } from '../../errors.js';
import { asError } from '../errors.js';

/** How long a peer may take over a frame that it has begun, an answer, or closing a stream. */
export const peerTimeoutMs = 20_000;
/** Memory for unfinished frames, over all streams of a connection. */
const maxUnfinishedBytes = 32 * 1024 * 1024;
const maxPrefixLength = 5;
const noBytes = new Uint8Array(0);

const unfinished = new WeakMap<Connection, { bytes: number }>();

/** `body` with its length in front. */
export function toFrame(body: Uint8Array): Uint8Array {
  const prefix: number[] = [];
  let rest = body.length;
  for (; rest > 0x7f; rest >>>= 7) prefix.push((rest & 0x7f) | 0x80);
  prefix.push(rest);
  const frame = Buffer.allocUnsafe(prefix.length + body.length);
  frame.set(prefix);
  frame.set(body, prefix.length);
  return frame;
}

function brokenFrame(message: string): Error {
  return withCode('ERR_HAGANE_BROKEN_FRAME', new Error(message));
}

/** Where the body of the frame at `at` lies, once its length has come. */
function bodyAt(bytes: Uint8Array, at: number, maxLength: number): [number, number] | undefined {
  let length = 0;
  for (let i = 0; at + i < bytes.length; i++) {
    length += (bytes[at + i] & 0x7f) * 2 ** (7 * i);
    const isLast = bytes[at + i] < 0x80;
    if (length > maxLength || (!isLast && i + 1 === maxPrefixLength)) {
      const message = `a frame must be at most ${maxLength} bytes long`;
      throw withCode('ERR_HAGANE_FRAME_TOO_LARGE', new RangeError(message));
    }
    if (isLast) return [at + i + 1, at + i + 1 + length];
  }
  return undefined;
}

/** Cuts bytes into frames. It holds only what has come, whatever length a frame claims. */
class FrameCutter {
  #room: Uint8Array = noBytes;
  #length = 0;

  get heldBytes(): number {
    return this.#room.length;
  }

  /** The frames that `chunk` completes, as views that last until the next call. */
  *cut(chunk: Uint8Array, maxLength: number): Generator<Uint8Array> {
    const bytes = this.#length > 0 ? this.#append(chunk) : chunk;
    let at = 0;
    for (;;) {
      const body = bodyAt(bytes, at, maxLength);
      if (!body || body[1] > bytes.length) break;
      at = body[1];
      yield bytes.subarray(...body);
    }
    if (at === 0 && this.#length > 0) return;
    this.#room = at === bytes.length ? noBytes : copyOf(bytes, at, bytes.length);
    this.#length = this.#room.length;
  }

  #append(chunk: Uint8Array): Uint8Array {
    const length = this.#length + chunk.length;
    if (length > this.#room.length) {
      const room = new Uint8Array(Math.max(length, 2 * this.#length));
      room.set(this.#room.subarray(0, this.#length));
      this.#room = room;
    }
    this.#room.set(chunk, this.#length);
    this.#length = length;
    return this.#room.subarray(0, length);
  }
}

/** A stream with the connection that carries it. */
export interface Channel {
  stream: Stream;
  connection: Connection;
}

/**
 * Calls `onFrame` with each frame's body until it returns false or the peer ends the stream; what
 * comes later is discarded. Silence between frames is no fault: js-waku opens streams in advance.
 */
export function readFrames(
  { stream, connection }: Channel,
  maxLength: number,
  onFrame: (body: Uint8Array) => boolean,
): Promise<void> {
  const account = unfinished.get(connection) ?? { bytes: 0 };
  unfinished.set(connection, account);
  const cutter = new FrameCutter();
  let held = 0;
  let deadline: NodeJS.Timeout | undefined;

  return new Promise((resolve, reject) => {
    function hold(bytes: number): void {
      account.bytes += bytes - held;
      held = bytes;
    }

    function finish(error?: Error): void {
      hold(0);
      clearTimeout(deadline);
      stream.removeEventListener('message', onMessage);
      stream.removeEventListener('end', finishIfOver);
      stream.closeRead().catch(() => undefined);
      if (error) reject(error);
      else resolve();
    }

    function take(chunk: Uint8Array): boolean {
      for (const body of cutter.cut(chunk, maxLength)) {
        clearTimeout(deadline);
        deadline = undefined;
        if (!onFrame(body)) return false;
      }
      hold(cutter.heldBytes);
      if (account.bytes > maxUnfinishedBytes) throw brokenFrame('too many unfinished frames');
      if (held === 0) return true;
      deadline ??= setTimeout(() => {
        finish(brokenFrame('a frame was left unfinished'));
      }, peerTimeoutMs);
      return true;
    }

    function onMessage({ data }: StreamMessageEvent): void {
      try {
        if (take(data.subarray())) finishIfOver();
        else finish();
      } catch (error) {
        finish(asError(error));
      }
    }

    /** A stream may have ended and still hold bytes, which protocol negotiation has put back. */
    function finishIfOver(): void {
      if (!stream.readableEnded || stream.readBufferLength > 0) return;
      finish(held > 0 ? brokenFrame('the stream ended within a frame') : undefined);
    }

    stream.addEventListener('message', onMessage);
    stream.addEventListener('end', finishIfOver);
    finishIfOver();
  });
}

/** The first frame's body, or nothing if the stream ends without one. */
export async function readFrame(
  channel: Channel,
  maxLength: number,
): Promise<Uint8Array | undefined> {
  let first: Uint8Array | undefined;
  await readFrames(channel, maxLength, (body) => {
    first = body;
    return false;
  });
  return first;
}

/** Ends our side of a stream, and resets it if the peer never ends its own. */
export function endStream(stream: Stream): void {
  if (stream.status !== 'open') return;
  const reset = (error: unknown): void => {
    stream.abort(asError(error));
  };
  const deadline = setTimeout(reset, peerTimeoutMs, 'the peer left the stream open').unref();
  stream.addEventListener('close', () => {
    clearTimeout(deadline);
  });
  stream.close().catch(reset);
}
