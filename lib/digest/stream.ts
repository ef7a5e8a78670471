import type { Readable } from 'node:stream';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkOptions, invalidType } from '../errors.js';
import { abortError, BackgroundHash, type AsyncHashOptions } from './background.js';
import type { Digest } from './digest.js';
import { engineOf, type HashFunction, type SameLength } from './function.js';

/** Chunks of bytes: a Node stream, a web stream, a generator or an array. */
export type ByteSource = AsyncIterable<BytesLike> | Iterable<BytesLike>;

/** The most that is hashed on the calling thread before the event loop gets a turn. */
const TURN_BYTES = 256 * 1024;
/** What handling a chunk costs apart from its bytes, so that tiny chunks yield too. */
const CHUNK_COST = 256;

async function feedChunks(
  hash: BackgroundHash,
  source: ByteSource,
  stalled: { now: boolean },
): Promise<void> {
  let sinceTurn = 0;
  stalled.now = true;
  for await (const chunk of source) {
    stalled.now = false;
    hash.checkSignal();
    const bytes = asBytes(chunk, 'each chunk', 'a stream with no encoding set, or .text()');
    if (bytes.length > TURN_BYTES) {
      await hash.addBytes(bytes);
    } else {
      hash.addInline(bytes);
      sinceTurn += bytes.length + CHUNK_COST;
    }
    if (sinceTurn >= TURN_BYTES) {
      sinceTurn = 0;
      await new Promise((resolve) => setImmediate(resolve));
    }
    hash.checkSignal();
    stalled.now = true;
  }
}

/** Ends a Node stream that no loop is there to end. Its own late error has nobody else to hear it. */
function discard(source: ByteSource): void {
  const stream = source as Partial<Readable>;
  if (typeof stream.destroy !== 'function') return;
  stream.on?.('error', () => undefined);
  stream.destroy();
}

/** A source that has stalled would never let the loop see the signal. */
async function feedUntilAborted(hash: BackgroundHash, source: ByteSource): Promise<void> {
  const { signal } = hash.options;
  const stalled = { now: false };
  if (!signal) return feedChunks(hash, source, stalled);
  return new Promise((resolve, reject) => {
    const onAbort = (): void => {
      if (stalled.now) reject(abortError(signal));
    };
    signal.addEventListener('abort', onAbort, { once: true });
    feedChunks(hash, source, stalled)
      .finally(() => {
        signal.removeEventListener('abort', onAbort);
      })
      .then(resolve, reject);
  });
}

function isByteSource(source: unknown): source is ByteSource {
  if (typeof source !== 'object' || source === null || ArrayBuffer.isView(source)) return false;
  return Symbol.asyncIterator in source || Symbol.iterator in source;
}

/** Hashes chunks as they come, each before the next is asked for. A failure destroys a Node stream. */
export function hashStream<Bits extends number>(
  hash: HashFunction<Bits>,
  source: ByteSource,
  options?: SameLength<AsyncHashOptions>,
): Promise<Digest<Bits>>;
export function hashStream(
  hash: HashFunction,
  source: ByteSource,
  options?: AsyncHashOptions,
): Promise<Digest>;
export async function hashStream(
  hash: HashFunction,
  source: unknown,
  options?: AsyncHashOptions,
): Promise<Digest> {
  if (!isByteSource(source))
    throw invalidType('source', 'a stream or an iterable of chunks', source);
  try {
    return await BackgroundHash.run(engineOf(hash), checkOptions(options), (running) =>
      feedUntilAborted(running, source),
    );
  } catch (error) {
    discard(source);
    throw error;
  }
}
