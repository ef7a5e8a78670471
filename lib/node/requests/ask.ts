// The client side of a request protocol.
import type { Connection, Stream } from '@libp2p/interface';
import { withCode } from '../../errors.js';
import { asError } from '../errors.js';
import { maxStreamsPerProtocol } from '../host/connections.js';
import { reasonOf } from '../log.js';
import { endStream, peerTimeoutMs, readFrame, toFrame } from './frames.js';

/** One request. */
export interface Question {
  /** The versions that will do, best first. */
  protocols: string[];
  /** The request, for the version that the peer chose. */
  encode(protocol: string): Uint8Array;
  maxResponseLength: number;
  signal?: AbortSignal;
}

/** Sends a request on a new stream. Throws `ERR_HAGANE_NO_ANSWER` if no whole response comes. */
export async function ask(
  connection: Connection,
  question: Question,
): Promise<{ protocol: string; body: Uint8Array }> {
  const { protocols, maxResponseLength, signal } = question;
  signal?.throwIfAborted();
  let stream: Stream | undefined;
  const waiting = new AbortController();
  const giveUp = (): void => {
    waiting.abort(new Error(`timed out after ${peerTimeoutMs} ms`));
    stream?.abort(asError(waiting.signal.reason));
  };
  const deadline = setTimeout(giveUp, peerTimeoutMs);
  signal?.addEventListener('abort', giveUp);
  try {
    const options = { signal: waiting.signal, maxOutboundStreams: maxStreamsPerProtocol };
    stream = await connection.newStream(protocols, options);
    waiting.signal.throwIfAborted();
    stream.send(toFrame(question.encode(stream.protocol)));
    const reading = readFrame({ stream, connection }, maxResponseLength);
    // js-waku takes note of a request only when its stream ends.
    endStream(stream);
    const body = await reading;
    waiting.signal.throwIfAborted();
    if (!body) throw new Error('the stream was closed');
    return { protocol: stream.protocol, body };
  } catch (cause) {
    stream?.abort(asError(cause));
    signal?.throwIfAborted();
    const message = `no answer to ${protocols[0]} from ${connection.remotePeer.toString()}: ${reasonOf(cause)}`;
    throw withCode('ERR_HAGANE_NO_ANSWER', new Error(message, { cause }));
  } finally {
    clearTimeout(deadline);
    signal?.removeEventListener('abort', giveUp);
  }
}
