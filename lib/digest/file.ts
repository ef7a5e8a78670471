import type { PathLike } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { checkOptions, invalidType } from '../errors.js';
import { BackgroundHash, type AsyncHashOptions } from './background.js';
import type { Digest } from './digest.js';
import { engineOf, type HashFunction, type SameLength } from './function.js';
import { PIECE_SIZE } from './pieces.js';

async function feedFile(hash: BackgroundHash, file: FileHandle): Promise<void> {
  const stats = await file.stat();
  const seekable = stats.isFile() && stats.size >= PIECE_SIZE ? stats.size : 0;
  if (stats.isFile()) hash.total = stats.size;
  // To the end and not to the size: devices, pipes and growing files have no true one.
  await hash.addPieces(async (piece, position) => {
    let filled = 0;
    while (filled < piece.length) {
      const at = seekable > 0 ? position + filled : null;
      const { bytesRead } = await file.read(piece, filled, piece.length - filled, at);
      if (bytesRead === 0) break;
      filled += bytesRead;
      hash.checkSignal();
    }
    return filled;
  }, seekable);
}

/** Hashes a file of any size on the thread pool, reading ahead while it hashes. */
export function hashFile<Bits extends number>(
  hash: HashFunction<Bits>,
  path: PathLike,
  options?: SameLength<AsyncHashOptions>,
): Promise<Digest<Bits>>;
export function hashFile(
  hash: HashFunction,
  path: PathLike,
  options?: AsyncHashOptions,
): Promise<Digest>;
export async function hashFile(
  hash: HashFunction,
  path: unknown,
  options?: AsyncHashOptions,
): Promise<Digest> {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL)) {
    throw invalidType('path', 'a string, Buffer or URL', path);
  }
  return BackgroundHash.run(engineOf(hash), checkOptions(options), async (running) => {
    // Not imported at the top, where it would slow every program's start.
    const file = await process.getBuiltinModule('node:fs/promises').open(path as PathLike);
    try {
      await feedFile(running, file);
    } finally {
      await file.close();
    }
  });
}
