import { checkFlag, readOptions } from '../errors.js';
import { makeDeterministic } from './write/deterministic.js';
import { CborWriter } from './write/writer.js';

/** How `encode` writes. */
export interface EncodeOptions {
  /** Sort map keys and make every length definite, so that equal values give equal bytes. */
  deterministic?: boolean;
}

/** A value as CBOR, with integers, lengths and floats in their shortest form. */
export function encode(value: unknown, options?: EncodeOptions): Uint8Array<ArrayBuffer> {
  const checked = readOptions('encode', options, ['deterministic']);
  const deterministic = checkFlag('deterministic', checked.deterministic);
  const bytes = new CborWriter().writeValue(value).finish();
  return deterministic ? makeDeterministic(bytes) : bytes;
}
