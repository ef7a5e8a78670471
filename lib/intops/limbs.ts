// Unsigned numbers of many 64-bit limbs.
import { asBytes } from '../bytes/input.js';
import { invalidLength, invalidType } from '../errors.js';
import { native } from '../native/intops.js';
import { words } from './slots.js';

/** Up to this many limbs in all, copying through the scratch area beats handing the arrays over. */
const SHORT = 96;

const none = new BigUint64Array(0);

/** Names the kind of a real typed array from any realm, and gives undefined for all else. */
const { get: kindOf } = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(BigUint64Array.prototype),
  Symbol.toStringTag,
) as { get: (this: unknown) => string | undefined };

function lengthOf(name: string, value: BigUint64Array): number {
  if (kindOf.call(value) !== 'BigUint64Array') throw invalidType(name, 'a BigUint64Array', value);
  const { length } = value;
  // A detached array looks like an empty one; this throws for it.
  if (length === 0) asBytes(value, name);
  return length;
}

function checkLength(name: string, value: BigUint64Array, expected: number): void {
  const length = lengthOf(name, value);
  if (length !== expected) throw invalidLength(name, `${expected} limbs`, length);
}

function copyIn(start: number, source: BigUint64Array, length: number): void {
  for (let i = 0; i < length; i++) words[start + i] = source[i];
}

/** Also wipes what was used of the scratch area, since limbs may be secrets. */
function copyOut(out: BigUint64Array, length: number, used: number): void {
  for (let i = 0; i < length; i++) out[i] = words[i];
  for (let i = 0; i < used; i++) words[i] = 0n;
}

function chain(
  operation: typeof native.add,
  out: BigUint64Array,
  a: BigUint64Array,
  b: BigUint64Array,
): boolean {
  const n = lengthOf('a', a);
  checkLength('b', b, n);
  checkLength('out', out, n);
  if (3 * n > SHORT) return operation(out, a, b);
  copyIn(n, a, n);
  copyIn(2 * n, b, n);
  const flag = operation(n, n, n);
  copyOut(out, n, 3 * n);
  return flag;
}

function multiply(
  out: BigUint64Array,
  a: BigUint64Array,
  b: BigUint64Array,
  c: BigUint64Array,
  cLength: number,
): boolean {
  const aLength = lengthOf('a', a);
  const bLength = lengthOf('b', b);
  const n = aLength + bLength;
  checkLength('out', out, n);
  if (cLength > n) throw invalidLength('c', `at most ${n} limbs`, cLength);
  if (2 * n + cLength > SHORT) return native.mulAdd(out, a, b, cLength === 0 ? 0 : c);
  copyIn(n, a, aLength);
  copyIn(n + aLength, b, bLength);
  copyIn(2 * n, c, cLength);
  const carry = native.mulAdd(n, aLength, bLength, cLength);
  copyOut(out, n, 2 * n + cLength);
  return carry;
}

/**
 * Arithmetic on unsigned numbers held in a `BigUint64Array`, the least significant limb first. An
 * output may overlap any input. The time of all but `divRem` depends on the lengths alone.
 */
export const limbs = Object.freeze({
  /** `out = a + b`, all of one length. Returns the carry. */
  add: (out: BigUint64Array, a: BigUint64Array, b: BigUint64Array): boolean =>
    chain(native.add, out, a, b),

  /** `out = a - b`, wrapped, all of one length. Returns the borrow. */
  sub: (out: BigUint64Array, a: BigUint64Array, b: BigUint64Array): boolean =>
    chain(native.sub, out, a, b),

  /** `out = a * b`. `out` is as long as `a` and `b` together. */
  mul: (out: BigUint64Array, a: BigUint64Array, b: BigUint64Array): void => {
    multiply(out, a, b, none, 0);
  },

  /** `out = a * b + c`, with `out` as for `mul` and `c` no longer than it. Returns the carry. */
  mulAdd: (out: BigUint64Array, a: BigUint64Array, b: BigUint64Array, c: BigUint64Array): boolean =>
    multiply(out, a, b, c, lengthOf('c', c)),

  /**
   * Divides. `remainder` is as long as `divisor`, and `quotient` of any length that holds the
   * result. A zero divisor or too short a quotient throws, and nothing is written.
   */
  divRem: (
    quotient: BigUint64Array,
    remainder: BigUint64Array,
    dividend: BigUint64Array,
    divisor: BigUint64Array,
  ): void => {
    lengthOf('quotient', quotient);
    lengthOf('dividend', dividend);
    checkLength('remainder', remainder, lengthOf('divisor', divisor));
    native.divRem(quotient, remainder, dividend, divisor);
  },
});
