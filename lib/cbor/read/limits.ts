import { checkInteger } from '../../errors.js';
import { depthLimit } from '../format.js';

/** Not far past this, V8's objects slow to a crawl. */
const mapSizeLimit = 8_000_000;

/** The limits on one decoded value. */
export interface DecodeOptions {
  /** How deep arrays, maps and tags may nest. 1,024 unless set. */
  maxDepth?: number;
  /** About how many bytes of memory the value may take. 1 GiB unless set. */
  maxMemory?: number;
  /** How many keys a map may have. 8,000,000 unless set, which is also the most. */
  maxMapSize?: number;
}

/** The names of those options. */
export const limitNames: readonly (keyof DecodeOptions)[] = ['maxDepth', 'maxMemory', 'maxMapSize'];

/** The limits, checked and with their defaults. */
export function limitsFrom({
  maxDepth = depthLimit,
  maxMemory = 2 ** 30,
  maxMapSize = mapSizeLimit,
}: DecodeOptions): Required<DecodeOptions> {
  return {
    maxDepth: checkInteger('maxDepth', maxDepth, 0, Number.MAX_SAFE_INTEGER),
    maxMemory: checkInteger('maxMemory', maxMemory, 0, Number.MAX_SAFE_INTEGER),
    maxMapSize: checkInteger('maxMapSize', maxMapSize, 0, mapSizeLimit),
  };
}

/**
 * About what V8 spends on each thing, besides the contents of strings. One byte of input can make
 * any of them, so a limit on the input's length alone would not protect the heap.
 */
export const costs = {
  item: 16,
  text: 16,
  bytes: 208,
  array: 48,
  map: 64,
  tag: 96,
  /** A hash table, for a Map or for names like "7", and each key in one. */
  table: 240,
  tableKey: 48,
  /** The parser's own state for each level, which matters only where `maxDepth` is raised. */
  frame: 256,
};

/** Not far past this, V8 ends the process. */
export const maxArrayLength = 100_000_000;

/** V8 hashes a longer string by its length alone, so many such keys would take quadratic time. */
export const maxNameLength = 16_383;
