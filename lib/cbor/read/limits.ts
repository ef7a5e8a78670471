import { checkInteger, checkOptions } from '../../errors.js';
import { depthLimit } from '../format.js';

/** The limits on one decoded value. */
export interface DecodeOptions {
  /** How deep arrays, maps and tags may nest. 1,024 unless set. */
  maxDepth?: number;
  /** About how many bytes of memory the value may take. 1 GiB unless set. */
  maxMemory?: number;
}

/** The options, checked and with their defaults. */
export function limitsFrom(options?: DecodeOptions): Required<DecodeOptions> {
  const { maxDepth = depthLimit, maxMemory = 2 ** 30 } = checkOptions(options);
  return {
    maxDepth: checkInteger('maxDepth', maxDepth, 0, Number.MAX_SAFE_INTEGER),
    maxMemory: checkInteger('maxMemory', maxMemory, 0, Number.MAX_SAFE_INTEGER),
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

/** Not far past these, V8 ends the process or slows to a crawl. */
export const maxArrayLength = 100_000_000;
export const maxMapSize = 8_000_000;
