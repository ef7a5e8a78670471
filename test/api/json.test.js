import fc from 'fast-check';
import { parse } from 'lossless-json';
import { expect, test } from 'vitest';
import { bytesCodecs } from '../../dist/api/json/bytes.js';
import { readJson, readNumber, writeJson } from '../../dist/api/json/json.js';
import { readTime } from '../../dist/api/json/time.js';

const read = (text) => readJson(Buffer.from(text));

function outcome(run) {
  try {
    return run();
  } catch {
    return 'refused';
  }
}

test('setting long strings aside changes nothing, in JSON or in damaged JSON', () => {
  const text = fc.string({
    unit: fc.constantFrom(...'ab"\\/:,[{}]1-é\n'),
    maxLength: 60,
    size: 'max',
  });
  const leaf = fc.oneof(
    text,
    fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.boolean(),
  );
  const value = fc.array(fc.oneof(leaf, fc.dictionary(text, leaf, { noNullPrototype: true })));
  const patch = fc.constantFrom('', '"', '\\', '1', '-', ' ', ':', ',', 'e');
  fc.assert(
    fc.property(value, fc.nat(), patch, fc.nat(2), (given, place, inserted, cut) => {
      const whole = writeJson(given);
      expect(writeJson(read(whole))).toBe(whole);
      const at = place % whole.length;
      const damaged = whole.slice(0, at) + inserted + whole.slice(at + cut);
      const expected = outcome(() => parse(damaged, null, readNumber));
      expect(outcome(() => read(damaged))).toEqual(expected);
    }),
    { numRuns: 500 },
  );
});

test('an error has the position in the body, and none of its strings', () => {
  const key = 'ab'.repeat(32);
  expect(() => read(`["${key}" "${key}"]`)).toThrow(
    /^the body must be JSON: Comma .* got '"' at position 68$/,
  );
  expect(() => read(`["${key}\\x"]`)).toThrow(/JSON: the string at position 1 has a bad escape/);
  expect(() => read(`["${key}`)).toThrow(/^the body must be JSON: End of string[^]{0,60}$/);
  expect(() => readJson(Buffer.from('["é"]', 'latin1'))).toThrow('neither UTF-8 nor UTF-16');
});

test('a body reads the same however it was saved', () => {
  const json = '{"a":\r\n"é"}\r\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const mark of ['', '\ufeff']) {
    for (const body of [
      Buffer.from(mark + json),
      utf16(mark + json),
      utf16(mark + json).swap16(),
    ]) {
      expect(readJson(body)).toEqual({ a: 'é' });
    }
  }
});

test('limits', () => {
  expect(read('['.repeat(32) + ']'.repeat(32)).flat(32)).toEqual([]);
  expect(() => read('['.repeat(33))).toThrow('nest at most 32 deep');
  expect(read(`"${'['.repeat(99)}"`)).toHaveLength(99);
  expect(() => read(`[${'null,'.repeat(100_000)}0]`)).toThrow('at most 100000 JSON values');
  expect(() => read('9'.repeat(65))).toThrow('at most 64 characters');
  expect(() => read(`{"${'k'.repeat(257)}":1}`)).toThrow('at most 256 characters');
  expect(Object.getPrototypeOf(read('{"__proto__":{"payload":1}}'))).toBe(Object.prototype);
});

test.each([
  ['1626813243916377001', 1626813243916377001n],
  ['9223372036854775807', 2n ** 63n - 1n],
  ['1626813243', 1626813243n],
  ['1626813243.916377', 1626813243916377000n],
  ['1626813243.0', 1626813243000000000n],
  ['1626813243.1234567891', 1626813243123456789n],
  ['1.626813243916377e9', 1626813243916377000n],
  ['1.626813243916377e+18', 1626813243916377000n],
  ['1626813243916377001.0', 1626813243916377001n],
  ['-0.5', -500000000n],
  ['0', undefined],
  ['0.0', undefined],
  ['1e-999999999', undefined],
  ['null', undefined],
])('the time %s', (json, nanoseconds) => {
  expect(readTime('t', read(json))).toBe(nanoseconds);
});

test.each(['9223372036854775808', '1626813243916.5', '1e999999999', '"1"'])(
  '%s is no time',
  (json) => {
    expect(() => readTime('timestamp', read(json))).toThrow(/^timestamp must be/);
  },
);

test.each([
  ['auto', '0x1a2B3c', /both as hex and as base64; .*--rpc-payloads/],
  ['auto', '0x1a2B', '1a2b'],
  ['auto', '0x1a2b3', 'd31d5ad9bd'],
  ['auto', 'dGVzdDE', '7465737431'],
  ['auto', 'dGVz\ndDE=', '7465737431'],
  ['auto', '-_8', 'fbff'],
  ['auto', 'hello world', /^payload must be base64, or 0x.*space at position 5/],
  ['auto', 'a*bc', /^payload must be .*"\*" at position 1/],
  ['auto', 7, /^payload must be a string/],
  ['base64', '0x1a', 'd31d5a'],
  ['hex', '0x1a', '1a'],
  ['hex', '1A', '1a'],
  ['hex', 'dGVz', /^payload must be hex/],
])('--rpc-payloads=%s reads %j', (encoding, text, expected) => {
  const hex = () => Buffer.from(bytesCodecs[encoding].read('payload', text)).toString('hex');
  if (expected instanceof RegExp) expect(hex).toThrow(expected);
  else expect(hex()).toBe(expected);
});
