// JSON with some of its values, keys or characters damaged.
import { mutateBytes, mutateText } from '../mutate.js';

const oddValues =
  `null true [] {} [[]] [null] [{}] "" "0x" "0x0" "====" "__proto__" "\\ud800" "\\u0000"
  0 -0 -1 0.5 1.0 1e3 1E400 -1e-400 0e0 1e99999999999999999999 4294967296 9223372036854775807
  9223372036854775808 -9223372036854775809 99999999999999999999999999 {"__proto__":1.5}
  {"__proto__":null} {"__proto__":[]} {"toString":1} {"toJSON":1} {"length":1e9}
  {"isLosslessNumber":true}`.split(/\s+/);
const oddKeys = ['__proto__', 'constructor', 'toString', 'length', ''];

/** A value of any type, as JSON. */
export const oddValue = (random) =>
  random.oneIn(10) ? `"${'A'.repeat(random.length(250_000))}"` : random.pick(oddValues);

function write(random, value, isDamaged) {
  const inner = (each) => write(random, each, isDamaged);
  if (isDamaged()) {
    if (typeof value !== 'string' || random.oneIn(2)) return oddValue(random);
    return JSON.stringify(mutateText(random, value, '/=0x%'));
  }
  if (typeof value !== 'object') return typeof value === 'string' ? `"${value}"` : String(value);
  const isList = Array.isArray(value);
  const parts = Object.entries(value).map(
    ([key, each]) => (isList ? '' : `"${key}":`) + inner(each),
  );
  if (isDamaged()) {
    const key = isList ? '' : `"${random.pick([...oddKeys, ...Object.keys(value)])}":`;
    parts.splice(
      random.below(parts.length + 1),
      random.below(2),
      ...random.list(1, () => key + oddValue(random)),
    );
  }
  return isList ? `[${parts}]` : `{${parts}}`;
}

/** The bytes of a request's body. */
export function damagedJson(random, value) {
  const odds = random.pick([5, 15, 40]);
  const text = write(random, value, () => random.oneIn(odds));
  if (text.length > 4096 || !random.oneIn(5)) return Buffer.from(text);
  return random.either(
    () => Buffer.from(mutateText(random, text, '{}[]",:.-e01')),
    () => mutateBytes(random, Buffer.from(text)),
    () => mutateBytes(random, Buffer.from(`\ufeff${text}`, 'utf16le')),
  );
}
