// The core deterministic encoding of RFC 8949, section 4.2.1. It reworks bytes, not values, so that
// it covers what writeCbor methods wrote too. Our heads and floats are already the shortest.
import { asDataView } from '../../bytes/memory.js';
import { Output } from '../../bytes/streams/output.js';
import { withCode } from '../../errors.js';
import {
  ARRAY,
  BREAK,
  BYTES,
  depthLimit,
  headArgument,
  headLength,
  MAP,
  TAG,
  TEXT,
} from '../format.js';
import { writeHead } from './scalars.js';
import { tooDeep } from './values.js';

/** Where a key and its value lie in the output. */
interface Entry {
  start: number;
  keyEnd: number;
  end: number;
}

/** Up to this many bytes, a loop is quicker than making a view to copy from. */
const shortCopy = 32;

class Rewriter {
  readonly out = new Output();
  readonly #input: Uint8Array;
  readonly #view: DataView;
  #at = 0;

  constructor(input: Uint8Array) {
    this.#input = input;
    this.#view = asDataView(input);
  }

  item(depth: number): void {
    if (depth > depthLimit) throw tooDeep();
    const major = this.#input[this.#at] & 0xe0;
    const head = headLength(this.#input[this.#at]);
    const length = headArgument(this.#view, this.#at);
    const isString = major === BYTES || major === TEXT;
    if (length === Infinity) this.#at++;
    else this.#copy(isString ? head + length : head);

    const start = this.out.at;
    let count = 0;
    if (major === TAG) this.item(depth + 1);
    else if (major === ARRAY) for (; this.#hasMore(count, length); count++) this.item(depth + 1);
    else if (major === MAP) count = this.#entries(length, depth + 1);
    else if (length === Infinity) count = this.#chunks();
    if (length === Infinity) this.#insertHead(start, major, count);
  }

  #hasMore(count: number, length: number): boolean {
    if (length !== Infinity) return count < length;
    if (this.#input[this.#at] !== BREAK) return true;
    this.#at++;
    return false;
  }

  /** Joins the chunks of a string, and returns their total length. */
  #chunks(): number {
    const start = this.out.at;
    while (this.#hasMore(0, Infinity)) {
      const length = headArgument(this.#view, this.#at);
      this.#at += headLength(this.#input[this.#at]);
      this.#copy(length);
    }
    return this.out.at - start;
  }

  #entries(length: number, depth: number): number {
    const entries: Entry[] = [];
    while (this.#hasMore(entries.length, length)) {
      const start = this.out.at;
      this.item(depth);
      const keyEnd = this.out.at;
      this.item(depth);
      entries.push({ start, keyEnd, end: this.out.at });
    }
    this.#sort(entries);
    return entries.length;
  }

  /** Lays the entries out in order after the end of the output, then moves them back. */
  #sort(entries: Entry[]): void {
    const { out } = this;
    const sorted = entries.toSorted((a, b) => compareKeys(out.bytes, a, b));
    if (sorted.every((entry, i) => entry === entries[i])) return;
    const size = out.at - entries[0].start;
    let to = out.reserve(size);
    for (const { start, end } of sorted) {
      out.bytes.copyWithin(to, start, end);
      to += end - start;
    }
    out.bytes.copyWithin(entries[0].start, out.at, to).fill(0, out.at, to);
  }

  #insertHead(start: number, major: number, length: number): void {
    const { out } = this;
    const end = out.at;
    writeHead(out, major, length);
    const head = Uint8Array.from(out.bytes.subarray(end, out.at));
    out.bytes.copyWithin(start + head.length, start, end).set(head, start);
  }

  #copy(length: number): void {
    const from = this.#at;
    const to = this.out.take(length);
    const { bytes } = this.out;
    if (length <= shortCopy) for (let i = 0; i < length; i++) bytes[to + i] = this.#input[from + i];
    else bytes.set(this.#input.subarray(from, from + length), to);
    this.#at += length;
  }
}

/** No item is a prefix of another, so keys that agree for the length of one are the same. */
function compareKeys(bytes: Uint8Array, a: Entry, b: Entry): number {
  for (let i = 0; i < a.keyEnd - a.start; i++) {
    const difference = bytes[a.start + i] - bytes[b.start + i];
    if (difference !== 0) return difference;
  }
  const message = 'the keys of a map must differ; got two that encode to the same bytes';
  throw withCode('ERR_HAGANE_CBOR_DUPLICATE_KEY', new TypeError(message));
}

/** One item of our own writing, with every length definite and every map sorted. */
export function makeDeterministic(item: Uint8Array): Uint8Array<ArrayBuffer> {
  const rewriter = new Rewriter(item);
  rewriter.item(0);
  return rewriter.out.finish();
}
