// Arguments of every type and size. No string here is an address or a path outside the current folder.
import { runInNewContext } from 'node:vm';

/** What an argument's own code throws, which the product may pass on. */
export class CallersError extends Error {}

function refuse() {
  throw new CallersError();
}

function detached(view) {
  structuredClone(view.buffer, { transfer: [view.buffer] });
  return view;
}

function shrunk() {
  const buffer = new ArrayBuffer(64, { maxByteLength: 64 });
  const view = new Uint8Array(buffer, 16, 32);
  buffer.resize(8);
  return view;
}

function circular() {
  const array = [];
  array.push({ array });
  return array;
}

const ForeignBytes = runInNewContext('Uint8Array');
const usualLengths = [
  0, 1, 4, 8, 12, 15, 16, 17, 24, 31, 32, 32, 32, 33, 48, 64, 65, 130, 256, 257,
];
// A size that is huge but allowed would test only this machine's memory.
const oddNumbers = [-1, -0, 0.5, NaN, Infinity, -Infinity, -(2 ** 31), 2 ** 53, 1e300];
const bigints = [0n, 1n, -1n, 7n, 2n ** 63n, -(2n ** 63n), 2n ** 64n - 1n, 2n ** 64n, 2n ** 9000n];
const words = `be le u8 u32 i64 f64 hex base64 utf8 sha256 blake3 pure tagged plain XX 00ff AAAA
  __proto__ constructor toString é \ud800 \0`.split(/[ \n]+/);

export const anyLength = (random) =>
  random.oneIn(6) ? random.length(140_000) : random.pick(usualLengths);

export function anyBytes(random, length = anyLength(random)) {
  const bytes = random.bytes(length);
  if (!random.oneIn(4)) return bytes;
  const copyTo = (view) => (view.set(bytes), view);
  return random.either(
    () => bytes.buffer,
    () => new DataView(bytes.buffer),
    () => Buffer.from(bytes.buffer),
    () => copyTo(new Uint8Array(length + 3).subarray(3)),
    () => copyTo(new Uint8Array(new SharedArrayBuffer(length))),
    () => copyTo(new Uint8Array(new ArrayBuffer(length, { maxByteLength: length + 8 }))),
    () => copyTo(new ForeignBytes(length)),
    () => new Int16Array(bytes.buffer, 0, length >> 1),
    () => new Float64Array(bytes.buffer, 0, length >> 3),
    () => new BigUint64Array(bytes.buffer, 0, length >> 3),
    () => new BigUint64Array(bytes.buffer, 0, length >> 3),
  );
}

/** Nothing that could stand for options, a path, a port or an address. */
export function unusableValue(random) {
  return random.either(
    () => random.pick([null, NaN, -1, 0.5, Infinity, -1n, Symbol('odd')]),
    () => detached(new Uint8Array(32)),
    () => new WeakMap(),
  );
}

function oddObject(random) {
  return random.either(
    () => detached(new Uint8Array(32)).buffer,
    () => detached(new DataView(new ArrayBuffer(32))),
    () => detached(new BigUint64Array(4)),
    shrunk,
    circular,
    () => Object.create(null),
    () => Object.create(Uint8Array.prototype),
    () => new Proxy(new Uint8Array(32), {}),
    () => new Proxy({}, { get: refuse, has: refuse, ownKeys: refuse }),
    () => ({ length: 32, byteLength: 32, byteOffset: 0, buffer: new ArrayBuffer(1) }),
    () => ({ valueOf: refuse, toString: refuse }),
    () => new Array(3),
    () => random.pick([new Map([[1, 2]]), new Set([1]), new Date(NaN), new Date(0), /x/]),
    () => random.pick([refuse, () => undefined]),
  );
}

export function anyValue(random, depth = 0) {
  return random.either(
    () => anyBytes(random),
    () => anyBytes(random),
    () => anyBytes(random),
    () => anyLength(random),
    () => anyBytes(random, random.pick([12, 32])),
    () => random.below(9),
    () => random.below(2),
    () => random.pick(oddNumbers),
    () => random.pick(bigints),
    () => BigInt(random.below(9)),
    () => random.pick([undefined, true, false]),
    () => (random.oneIn(8) ? 'é'.repeat(anyLength(random)) : random.pick(words)),
    () => unusableValue(random),
    () => oddObject(random),
    () => (depth > 1 ? [] : random.list(3, () => anyValue(random, depth + 1))),
  );
}
