import { types } from 'node:util';
import { asBytes } from '../../bytes/input.js';
import { pastLimit } from '../../bytes/streams/errors.js';
import type { Output } from '../../bytes/streams/output.js';
import { describe, invalidType, outOfRange, withCode } from '../../errors.js';
import {
  ARRAY,
  DATE_SECONDS,
  depthLimit,
  FALSE,
  MAP,
  NULL,
  SIMPLE,
  TAG,
  TRUE,
  UNDEFINED,
} from '../format.js';
import { CborSimple, CborTag } from '../items.js';
import {
  writeBigint,
  writeByte,
  writeBytes,
  writeHead,
  writeNumber,
  writeText,
  writeWideHead,
} from './scalars.js';

/** Each `writeCbor` method takes about twice the stack of an array or object. */
const customDepthLimit = depthLimit / 2;

/** The error for a value that nests past the limit. */
export function tooDeep(): RangeError {
  const limits = `${depthLimit} deep, and a writeCbor method ${customDepthLimit} deep`;
  return pastLimit(`a whole value may nest ${limits}; use begin and end calls for more`);
}

function unsupported(value: unknown): TypeError {
  const hint = 'Convert it, or give it a writeCbor(writer) method';
  return invalidType('value', 'of a type that CBOR can hold', value, hint);
}

/** A getter or a `writeCbor` method has made a length that was already written untrue. */
function changed(value: object): Error {
  const message = `${describe(value)} must keep its size while it is written`;
  return withCode('ERR_HAGANE_CBOR_LENGTH', new RangeError(message));
}

/** Writes whole JavaScript values, with definite lengths. */
export class ValueWriter {
  private readonly out: Output;
  private readonly writeCustom: (value: object) => void;
  /** The objects that are being written, outermost first. */
  private readonly ancestors: object[] = [];

  /** `writeCustom` is called for objects that have a `writeCbor` method. */
  constructor(out: Output, writeCustom: (value: object) => void) {
    this.out = out;
    this.writeCustom = writeCustom;
  }

  write(value: unknown): void {
    if (typeof value === 'string') writeText(this.out, value);
    else if (typeof value === 'number') writeNumber(this.out, value);
    else if (typeof value === 'boolean') writeByte(this.out, value ? TRUE : FALSE);
    else this.writeOther(value);
  }

  private writeOther(value: unknown): void {
    if (value === null) writeByte(this.out, NULL);
    else if (typeof value === 'object') this.enter(value);
    else if (typeof value === 'bigint') writeBigint(this.out, value);
    else if (value === undefined) writeByte(this.out, UNDEFINED);
    else throw unsupported(value);
  }

  private enter(value: object): void {
    const { ancestors } = this;
    if (ancestors.includes(value)) {
      const message = `value must have no cycle; got ${describe(value)} that contains itself`;
      throw withCode('ERR_HAGANE_CBOR_CYCLE', new TypeError(message));
    }
    if (ancestors.length === depthLimit) throw tooDeep();
    ancestors.push(value);
    try {
      this.writeObject(value);
    } finally {
      ancestors.pop();
    }
  }

  private writeObject(value: object): void {
    if (typeof (value as { writeCbor?: unknown }).writeCbor === 'function') {
      if (this.ancestors.length > customDepthLimit) throw tooDeep();
      this.writeCustom(value);
    } else if (Array.isArray(value)) {
      this.writeArray(value);
    } else if (Object.getPrototypeOf(value) === Object.prototype) {
      this.writeFields(value);
    } else {
      this.writeInstance(value);
    }
  }

  /** The checks in `types` know objects from other realms too. */
  private writeInstance(value: object): void {
    const { out } = this;
    if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) {
      writeBytes(out, asBytes(value, 'value'));
    } else if (types.isDate(value)) {
      if (Number.isNaN(value.getTime())) throw outOfRange('the time of a Date', 'valid', NaN);
      writeHead(out, TAG, DATE_SECONDS);
      writeNumber(out, value.getTime() / 1000);
    } else if (types.isMap(value)) {
      this.writeMap(value);
    } else if (value instanceof CborTag) {
      writeWideHead(out, TAG, value.tag);
      this.write(value.value);
    } else if (value instanceof CborSimple) {
      writeHead(out, SIMPLE, value.value);
    } else if (Object.prototype.toString.call(value) === '[object Object]') {
      this.writeFields(value);
    } else {
      // A Set, an Error or a Promise has no fields to speak of, and would come out empty.
      throw unsupported(value);
    }
  }

  private writeArray(items: readonly unknown[]): void {
    const { length } = items;
    writeHead(this.out, ARRAY, length);
    for (let i = 0; i < length; i++) this.write(items[i]);
    if (items.length !== length) throw changed(items);
  }

  private writeFields(object: object): void {
    const names = Object.keys(object);
    writeHead(this.out, MAP, names.length);
    for (const name of names) {
      writeText(this.out, name);
      this.write((object as Record<string, unknown>)[name]);
    }
  }

  private writeMap(map: ReadonlyMap<unknown, unknown>): void {
    let left = map.size;
    writeHead(this.out, MAP, left);
    for (const [key, value] of map) {
      if (--left < 0) break;
      this.write(key);
      this.write(value);
    }
    if (left !== 0) throw changed(map);
  }
}
