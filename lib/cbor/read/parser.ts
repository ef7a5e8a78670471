import { joinBytes } from '../../bytes/concat.js';
import { asDataView, copyOf } from '../../bytes/memory.js';
import {
  ARRAY,
  BREAK,
  BYTES,
  depthLimit,
  FALSE,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  headArgument,
  headLength,
  MAP,
  NEGATIVE,
  NULL,
  SIMPLE,
  TAG,
  TEXT,
  TRUE,
  UNDEFINED,
  UNSIGNED,
} from '../format.js';
import { halfValue } from '../half.js';
import { CborSimple } from '../items.js';
import { describeByte, invalid, overLimit, truncated } from './errors.js';
import { costs, maxArrayLength, type DecodeOptions } from './limits.js';
import { MapBuilder } from './map-builder.js';
import { applyTag } from './tags.js';
import { checkTextLength, readName, readText } from './text.js';

/** What `next` gives when the bytes run out before the value ends. */
export const incomplete = Symbol('incomplete');

/** What a step gives when it has completed no value. */
const unfinished = Symbol('unfinished');

/** An array, map, tag or chunked string that has begun and not ended. */
interface Frame {
  major: number;
  offset: number;
  /** The items that it holds, where keys and values both count. Infinity if a break ends it. */
  length: number;
  count: number;
  /** The items of an array, or the chunks of a string. */
  items: unknown[] | undefined;
  fields: MapBuilder | undefined;
  tag: number | bigint;
  outer: Frame | undefined;
  depth: number;
}

/** The input is one value that is all at hand, or a stream of values, or a stream of arrays. */
export type Mode = 'whole' | 'sequence' | 'elements';

const noBytes = Buffer.alloc(0);
const noView = asDataView(noBytes);

/**
 * Decodes values from bytes that may stop anywhere and go on later. It does not recurse, and it
 * allocates only for bytes that it has seen.
 */
export class Parser {
  /** After `incomplete`: how many bytes from `position` on the next step needs. */
  wanted = 0;

  private bytes: Buffer = noBytes;
  private view: DataView = noView;
  /** The offset of `bytes[0]` in the whole input, and the index of the next item. */
  private base = 0;
  private at = 0;
  private frame: Frame | undefined;
  private memory = 0;
  private readonly limits: Required<DecodeOptions>;
  private readonly mode: Mode;
  /** In `elements` mode, how many the present array has left. Infinity if a break ends it. */
  private elementsLeft = 0;

  constructor(limits: Required<DecodeOptions>, mode: Mode) {
    this.limits = limits;
    this.mode = mode;
  }

  /** The offset of the first byte that has not been used. */
  get position(): number {
    return this.base + this.at;
  }

  /** The bytes at hand that have not been used. */
  get remaining(): number {
    return this.bytes.length - this.at;
  }

  /** Whether part of a value has been seen. */
  get midValue(): boolean {
    return this.frame !== undefined || this.remaining > 0 || this.elementsLeft > 0;
  }

  /** Supplies the input from `position` on. */
  feed(bytes: Uint8Array): void {
    this.base = this.position;
    this.at = 0;
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = asDataView(bytes);
  }

  /** The error for input that has ended after `incomplete`. */
  truncation(): Error {
    return truncated(this.wanted, this.remaining, this.position);
  }

  /** The next whole value, or `incomplete`. */
  next(): unknown {
    for (;;) {
      let offset = this.position;
      let value = this.step(offset);
      if (value === incomplete) return value;
      // A value may be the last of its container, which is then a value in turn.
      while (value !== unfinished) {
        const { frame } = this;
        if (!frame) {
          this.memory = 0;
          if (this.elementsLeft > 0) this.elementsLeft--;
          return value;
        }
        value = this.add(frame, value, offset);
        offset = frame.offset;
      }
    }
  }

  /** Reads one head, with the contents if it is a string's. */
  private step(offset: number): unknown {
    const { bytes, at, frame } = this;
    if (at >= bytes.length) return this.want(1);
    const initial = bytes[at];
    if (initial === BREAK) return this.readBreak(offset);
    const head = headLength(initial);
    if (head > bytes.length - at) return this.want(head);
    const major = initial & 0xe0;
    const argument = headArgument(this.view, at);
    if (argument === Infinity && ((initial & 31) !== 31 || major < BYTES || major > MAP)) {
      throw invalid('the start of an item', describeByte(initial), offset);
    }
    if (frame && frame.major <= TEXT && (major !== frame.major || argument === Infinity)) {
      throw invalid('a chunk of definite length and the same type', describeByte(initial), offset);
    }
    if (!frame && this.mode === 'elements' && this.elementsLeft === 0) {
      if (major !== ARRAY) throw invalid('an array of elements', describeByte(initial), offset);
      this.elementsLeft = argument;
      this.at = at + head;
      return unfinished;
    }
    if ((major === BYTES || major === TEXT) && argument !== Infinity) {
      return this.readString(major, head, argument, offset);
    }
    this.spend(costs.item, offset);
    this.at = at + head;
    if (major === SIMPLE) return this.simpleValue(initial, at, offset);
    if (major === UNSIGNED) return this.exact(argument, at);
    if (major !== NEGATIVE)
      return this.begin(major, major === TAG ? this.exact(argument, at) : argument, offset);
    return argument < Number.MAX_SAFE_INTEGER
      ? -1 - argument
      : -1n - this.view.getBigUint64(at + 1);
  }

  private want(length: number): typeof incomplete {
    this.wanted = length;
    return incomplete;
  }

  private exact(argument: number, at: number): number | bigint {
    return argument <= Number.MAX_SAFE_INTEGER ? argument : this.view.getBigUint64(at + 1);
  }

  private spend(cost: number, offset: number): void {
    this.memory += cost;
    if (this.memory <= this.limits.maxMemory) return;
    throw overLimit(
      `one value may take ${this.limits.maxMemory} bytes of memory (maxMemory)`,
      offset,
    );
  }

  private readString(major: number, head: number, length: number, offset: number): unknown {
    const { bytes, frame } = this;
    const cost = costs.item + (major === TEXT ? costs.text : costs.bytes) + length;
    const start = this.at + head;
    if (length > bytes.length - start) {
      if (this.mode !== 'whole') {
        // A string that the limit would refuse is not worth waiting for.
        this.spend(cost, offset);
        this.memory -= cost;
      }
      return this.want(head + length);
    }
    const isName = major === TEXT && frame?.fields !== undefined && frame.count % 2 === 0;
    this.spend(cost, offset);
    this.at = start + length;
    if (major === BYTES) return copyOf(bytes, start, this.at);
    return isName
      ? readName(bytes, start, this.at, offset)
      : readText(bytes, start, this.at, offset);
  }

  private simpleValue(initial: number, at: number, offset: number): unknown {
    switch (initial) {
      case FALSE:
        return false;
      case TRUE:
        return true;
      case NULL:
        return null;
      case UNDEFINED:
        return undefined;
      case FLOAT16:
        return halfValue(this.view.getUint16(at + 1));
      case FLOAT32:
        return this.view.getFloat32(at + 1);
      case FLOAT64:
        return this.view.getFloat64(at + 1);
    }
    const value = headArgument(this.view, at);
    if (headLength(initial) === 2 && value < 32) {
      throw invalid('a simple value from 32 in two bytes', String(value), offset);
    }
    this.spend(costs.tag, offset);
    return new CborSimple(value);
  }

  private begin(major: number, argument: number | bigint, offset: number): unknown {
    const outer = this.frame;
    // Chunks hold nothing further, so a chunked string is no deeper than a whole one.
    const depth = (outer?.depth ?? 0) + (major >= ARRAY ? 1 : 0);
    if (depth > this.limits.maxDepth) {
      throw overLimit(`a value may nest to a depth of ${this.limits.maxDepth} (maxDepth)`, offset);
    }
    if (depth > depthLimit) this.spend(costs.frame, offset);
    this.spend(major === MAP ? costs.map : major === TAG ? costs.tag : costs.array, offset);
    if (argument === 0 && major !== TAG) return major === MAP ? {} : [];
    this.frame = {
      major,
      offset,
      length: major === TAG ? 1 : Number(argument) * (major === MAP ? 2 : 1),
      count: 0,
      items: major <= ARRAY ? [] : undefined,
      fields: major === MAP ? new MapBuilder() : undefined,
      tag: major === TAG ? argument : 0,
      outer,
      depth,
    };
    return unfinished;
  }

  /** Puts a value in its container. Gives the container if that was its last, or else `unfinished`. */
  private add(frame: Frame, value: unknown, offset: number): unknown {
    const { items, fields } = frame;
    const index = frame.count++;
    if (items) {
      if (index === maxArrayLength) throw overLimit(`an array may have ${index} items`, offset);
      items.push(value);
    } else if (!fields) {
      this.frame = frame.outer;
      return applyTag(frame.tag, value, frame.offset);
    } else if (index % 2 === 0) {
      if (index === 2 * this.limits.maxMapSize)
        throw overLimit(`a map may have ${this.limits.maxMapSize} keys (maxMapSize)`, offset);
      this.spend(fields.setKey(value, offset), offset);
    } else {
      fields.setValue(value);
    }
    return frame.count === frame.length ? this.end(frame) : unfinished;
  }

  private readBreak(offset: number): unknown {
    const { frame } = this;
    if (!frame && this.elementsLeft === Infinity) {
      this.elementsLeft = 0;
      this.at++;
      return unfinished;
    }
    if (frame?.length !== Infinity || (frame.fields && frame.count % 2 === 1)) {
      throw invalid('an item', 'a break', offset);
    }
    this.at++;
    return this.end(frame);
  }

  private end({ major, offset, items = [], fields, outer }: Frame): unknown {
    this.frame = outer;
    if (fields) return fields.result();
    // A pushed-to array has room for 17 items or more, which a copy gives back.
    if (major === ARRAY) return items.length < 17 ? items.slice() : items;
    if (major === BYTES) return joinBytes(items as Uint8Array[]);
    const chunks = items as string[];
    checkTextLength(
      chunks.reduce((sum, chunk) => sum + chunk.length, 0),
      offset,
    );
    return chunks.join('');
  }
}
