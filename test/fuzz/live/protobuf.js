// Protobuf that can be damaged a field at a time, and not only a byte. A message is an object by
// field number, of numbers or bigints (varints), text, bytes, messages, or arrays of those.
import { mutateBytes, mutateText } from '../mutate.js';
import { chat } from './subject.js';

const edgeNumbers = [0n, 1n, 2n, 3n, 200n, 404n, 1024n, 2n ** 31n, 2n ** 32n, 2n ** 63n];
const oddTexts = ['', '__proto__', 'constructor', '\0', '/waku/2/rs/0/', '/1/a/1/b/c', '%'];

export function varint(value) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest)]);
}

/** With its length in front. */
export const framed = (bytes) => Buffer.concat([varint(bytes.length), bytes]);

const isNumber = (value) => typeof value === 'number' || typeof value === 'bigint';

/** A message as a list of `[number, value]`, in which a nested message is such a list too. */
function fieldsOf(message) {
  return Object.entries(message).flatMap(([number, values]) =>
    [values]
      .flat()
      .map((each) => [Number(number), each.constructor === Object ? fieldsOf(each) : each]),
  );
}

function write(fields) {
  return Buffer.concat(
    fields.flatMap(([number, value]) =>
      isNumber(value)
        ? [varint(number * 8), varint(value)]
        : [
            varint(number * 8 + 2),
            framed(Array.isArray(value) ? write(value) : Buffer.from(value)),
          ],
    ),
  );
}

export const encode = (message) => write(fieldsOf(message));

/** The present as a sint64 of nanoseconds. */
export const now = () => 2n * BigInt(Date.now()) * 1_000_000n;

/** A Waku message that differs from all others. */
export const wakuMessage = (random) => ({
  1: random.bytes(8),
  2: chat,
  3: random.below(3),
  10: now(),
  11: random.bytes(4),
});

function otherValue(random, value) {
  const anyNumber = () => random.pick(edgeNumbers) - BigInt(random.below(2));
  if (random.oneIn(8)) return isNumber(value) ? random.bytes(random.below(9)) : anyNumber();
  if (isNumber(value)) return anyNumber();
  if (Array.isArray(value)) {
    return random.oneIn(4) ? mutateBytes(random, write(value)) : changeField(random, value);
  }
  return random.either(
    () => random.pick(oddTexts),
    () => random.bytes(random.length(200)),
    () => 'x'.repeat(random.pick([33, 65, 513, 70_000, 160_000])),
    () => (typeof value === 'string' ? mutateText(random, value, '/01') : value.slice(1)),
  );
}

function changeField(random, fields) {
  if (fields.length === 0 || random.oneIn(10)) {
    return [...fields, [random.below(60), otherValue(random, random.pick([0, '']))]];
  }
  const at = random.below(fields.length);
  const [number, value] = fields[at];
  const kind = random.below(6);
  if (kind === 0) return fields.toSpliced(at, 1);
  if (kind > 1) return fields.with(at, [number, otherValue(random, value)]);
  const isSmall = write([fields[at]]).length < 100;
  return fields.concat(Array(isSmall ? random.pick([1, 11, 101, 1001]) : 1).fill(fields[at]));
}

/** The encoded message, with up to two fields changed, and now and then some bytes as well. */
export function damaged(random, message) {
  let changed = fieldsOf(message);
  for (let left = random.below(3); left > 0; left--) changed = changeField(random, changed);
  const bytes = write(changed);
  return bytes.length < 4096 && random.oneIn(4) ? mutateBytes(random, bytes) : bytes;
}
