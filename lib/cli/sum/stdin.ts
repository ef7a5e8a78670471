import { read } from 'node:fs';
import { promisify } from 'node:util';

const readInto = promisify(read);

/**
 * Standard input, through one buffer: each chunk is good until the next is asked for.
 * `process.stdin` would allocate every chunk, and would pass a directory off as empty.
 */
export async function* readStdin(): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(256 * 1024);
  try {
    for (;;) {
      const { bytesRead } = await readInto(0, buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A parent left it non-blocking, or Windows reports the end of a pipe.
    if (code === 'EAGAIN') yield* process.stdin as AsyncIterable<Uint8Array>;
    else if (code !== 'EOF') throw error;
  }
}
