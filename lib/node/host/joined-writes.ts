// Each write costs a muxer frame, a Noise frame and a system call, whatever its size. So all that
// is written to a stream in one turn of the event loop leaves it as one write.
import type { MessageStream, Stream } from '@libp2p/interface';
import { asError } from '../errors.js';

/** Joining more gains nothing: a Noise frame holds 64 KiB. */
export const joinedLength = 60 * 1024;

const due = new Set<() => void>();

/** Runs what is due. A task that writes to the layer below makes that one due in the same run. */
export function flushWrites(): void {
  for (const task of due) {
    due.delete(task);
    task();
  }
}

/** Runs `task` once, after this turn's I/O callbacks and promises. */
export function atEndOfTurn(task: () => void): void {
  if (due.size === 0) setImmediate(flushWrites);
  due.add(task);
}

/** Makes a stream join its writes. Back-pressure and closing work as before. */
export function joinWrites(stream: MessageStream): void {
  const send = stream.send.bind(stream);
  const close = stream.close.bind(stream);
  let pieces: Uint8Array[] = [];
  let length = 0;

  function flush(): void {
    if (length === 0) return;
    const joined = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces, length);
    pieces = [];
    length = 0;
    try {
      send(joined);
    } catch (error) {
      stream.abort(asError(error));
    }
  }

  stream.send = (data) => {
    // Refused at once: to fail in `flush` would abort a stream that is still sending its last bytes.
    const { writeStatus } = stream as Partial<Stream>;
    if (stream.status !== 'open' || writeStatus !== 'writable') return send(data);
    if (length === 0) atEndOfTurn(flush);
    if (data instanceof Uint8Array) pieces.push(data);
    else for (const piece of data) pieces.push(piece);
    length += data.byteLength;
    if (length >= joinedLength) flush();
    return !stream.writableNeedsDrain;
  };

  stream.close = (options) => {
    // The layers above may hold bytes for this one too.
    flushWrites();
    return close(options);
  };
}
