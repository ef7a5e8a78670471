import { Duplex, PassThrough, Readable } from 'node:stream';
import fc from 'fast-check';
import { CborTag, decode, decodeStream, encode } from 'hagane/cbor';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { runModule } from '../support/process.js';
import { otherForms, shortest } from './examples.js';

async function collect(source, options) {
  const values = [];
  for await (const value of decodeStream(source, options)) values.push(value);
  return values;
}

const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));

describe('bad input has its offset, whole or streamed', () => {
  test.each([
    ['reserved information', '811c', 'INVALID_CBOR', 1],
    ['a reserved simple value', '81fe', 'INVALID_CBOR', 1],
    ['an indefinite integer', '3f', 'INVALID_CBOR', 0],
    ['an indefinite tag', 'df00', 'INVALID_CBOR', 0],
    ['a simple value in two bytes', 'f814', 'INVALID_CBOR', 0],
    ['a lone break', 'ff', 'INVALID_CBOR', 0],
    ['a break in a definite array', '9f8200ff', 'INVALID_CBOR', 3],
    ['a break after a key', 'bf00ff', 'INVALID_CBOR', 2],
    ['a break after a tag', '9fc9ff', 'INVALID_CBOR', 2],
    ['a chunk of another type', '5f6161ff', 'INVALID_CBOR', 1],
    ['nested chunks', '7f7fffff', 'INVALID_CBOR', 1],
    ['a character split between chunks', '7f61c361bcff', 'INVALID_CBOR', 1],
    ['overlong UTF-8', '820062c080', 'INVALID_CBOR', 2],
    ['a surrogate', '63eda080', 'INVALID_CBOR', 0],
    ['bad UTF-8 in a name', 'a161ff00', 'INVALID_CBOR', 1],
    ['a repeated name', 'a26161f7616101', 'INVALID_CBOR', 4],
    ['a repeated number', 'a20100180100', 'INVALID_CBOR', 3],
    ['a name repeated after a number', 'a36161000100616100', 'INVALID_CBOR', 6],
    ['a date that is no text', '81c000', 'INVALID_CBOR', 1],
    ['a date that is no number', 'c160', 'INVALID_CBOR', 0],
    ['an infinite date', 'c1f97c00', 'INVALID_CBOR', 0],
    ['a bignum that is no bytes', 'c201', 'INVALID_CBOR', 0],
    ['half a head', '811901', 'SHORT_READ', 1],
    ['half a string', '636162', 'SHORT_READ', 0],
    ['no break', '9f01', 'SHORT_READ', 2],
    ['a huge claimed array', '9bffffffffffffffff00', 'SHORT_READ', 10],
    ['a huge claimed map', 'baffffffff', 'SHORT_READ', 5],
    ['deep arrays', '81'.repeat(2000), 'LIMIT', 1024],
    ['deep tags', 'c9'.repeat(2000), 'LIMIT', 1024],
  ])('%s', async (_, text, code, offset) => {
    const bytes = unhex(text);
    const kind = code === 'INVALID_CBOR' ? TypeError : RangeError;
    const { message } = expectError(() => decode(bytes), kind, code, `offset ${offset}:`);
    await expect(collect(byteByByte(bytes))).rejects.toMatchObject({ message, offset });
  });

  test('trailing bytes, no bytes, and a huge claimed string', () => {
    expectError(() => decode(unhex('0000')), TypeError, 'INVALID_CBOR', /offset 1:.*trailing/);
    expectError(() => decode(unhex('')), RangeError, 'SHORT_READ', /offset 0/);
    expectError(() => decode(unhex('5bffffffffffffffff')), RangeError, 'SHORT_READ', /9 left/);
    expectError(() => decode('00'), TypeError, 'INVALID_TYPE', /fromHex/);
  });

  test('seeded damage gives a value or one of our errors', () => {
    const valid = encode(
      shortest
        .slice(0, 36)
        .concat(shortest.slice(-12))
        .map(([value]) => value),
    );
    const edits = fc.array(fc.tuple(fc.nat(valid.length - 1), fc.nat(255)), { maxLength: 3 });
    const property = fc.property(edits, (changes) => {
      const bytes = valid.slice();
      for (const [at, byte] of changes) bytes[at] = byte;
      try {
        decode(bytes);
        return true;
      } catch (error) {
        return error.code.startsWith('ERR_HAGANE_') && error.offset <= bytes.length;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});

describe('maps', () => {
  test('__proto__ is just a key', () => {
    const bytes = encode(
      new Map([
        ['__proto__', { admin: true }],
        ['constructor', 1],
      ]),
    );
    const object = decode(bytes);
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
    expect(Object.entries(object)).toEqual([
      ['__proto__', { admin: true }],
      ['constructor', 1],
    ]);
    expect(hex(encode(object))).toBe(hex(bytes));
  });

  test('a Map keeps the order of names like "7", and of __proto__', () => {
    const entries = [
      ['b', 0],
      ['7', 1],
      ['__proto__', 2],
      ['4294967294', 3],
      [7, 4],
      ['a', 5],
    ];
    expect([...decode(encode(new Map(entries)))]).toEqual(entries);
  });

  test('names that share a slot in the cache stay apart', () => {
    const object = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [i.toString(36), i]));
    expect(decode(encode(object))).toStrictEqual(object);
  });
});

describe('dates in text', () => {
  const decodeDate = (text) => decode(encode(new CborTag(0, text)));

  test.each([
    ['2013-03-21T20:04:00Z', '2013-03-21T20:04:00.000Z'],
    ['2013-03-21t20:04:00.1234-01:30', '2013-03-21T21:34:00.123Z'],
    ['2016-12-31T23:59:60Z', '2017-01-01T00:00:00.000Z'],
    ['0004-02-29T00:00:00z', '0004-02-29T00:00:00.000Z'],
  ])('%s', (text, iso) => expect(decodeDate(text).toISOString()).toBe(iso));

  test.each([
    '2013-03-21',
    '2013-03-21T20:04:00',
    '2013-02-30T00:00:00Z',
    '2013-03-21T24:00:00Z',
    '2013-03-21T20:04:00+25:00',
  ])('refuses %s', (text) =>
    expectError(() => decodeDate(text), TypeError, 'INVALID_CBOR', /RFC 3339/),
  );
});

test('bytes come back in memory of their own', () => {
  const input = Buffer.from(encode([seededBytes(3), seededBytes(100)]));
  const value = decode(input);
  input.fill(0);
  expect(value).toStrictEqual([seededBytes(3), seededBytes(100)]);
  expect(value.map((bytes) => bytes.buffer.byteLength)).toEqual([3, 100]);
});

describe('limits', () => {
  test('depth can be lowered, or raised past what a stack would bear', () => {
    expect(decode(unhex('8180'), { maxDepth: 2 })).toEqual([[]]);
    expectError(() => decode(unhex('8180'), { maxDepth: 1 }), RangeError, 'LIMIT', /maxDepth/);
    let value = decode(unhex(`${'81'.repeat(100_000)}07`), { maxDepth: 100_000 });
    for (let i = 0; i < 100_000; i++) [value] = value;
    expect(value).toBe(7);
    expectError(() => decode(unhex('00'), { maxDepth: -1 }), RangeError, 'OUT_OF_RANGE');
  });

  test('a misspelt option is refused, not left at its default', () => {
    const calls = [
      () => decode(unhex('00'), { maxmemory: 1 }),
      () => decode(unhex('00'), { elements: true }),
      () => decodeStream([], { maxmemory: 1 }),
      () => encode(0, { canonical: true }),
    ];
    for (const call of calls) expectError(call, TypeError, 'INVALID_OPTION');
  });

  test('a bignum has a size limit', () => {
    const bignum = (length) => encode(new CborTag(2, new Uint8Array(length).fill(255)));
    expect(decode(bignum(1 << 20)) === (1n << (8n << 20n)) - 1n).toBe(true);
    expectError(() => decode(bignum((1 << 20) + 1)), RangeError, 'LIMIT');
  });

  test('a map has a size limit, and so has a key', () => {
    const mapOf = (length, key) => encode(new Map(Array.from({ length }, (_, i) => [key(i), 0])));
    expect(decode(mapOf(3, Number), { maxMapSize: 3 }).size).toBe(3);
    expectError(
      () => decode(mapOf(4, String), { maxMapSize: 3 }),
      RangeError,
      'LIMIT',
      /maxMapSize/,
    );
    expect(Object.keys(decode(mapOf(1, () => 'a'.repeat(16_383))))).toHaveLength(1);
    expectError(() => decode(mapOf(1, () => 'a'.repeat(16_384))), RangeError, 'LIMIT', /a key/);
  });

  test('maxMemory stops small items before they fill the heap', () => {
    const items = [
      '00',
      '40',
      '80',
      'a0',
      'f0',
      '8100',
      'c100',
      'c900',
      '626162',
      'a10000',
      'a1643130303000',
    ];
    const script = `
      import { decode } from 'hagane/cbor';
      for (const item of ${JSON.stringify(items)}) {
        const bytes = Buffer.concat([Buffer.of(0x9f), Buffer.alloc(item.length * 1e6, item, 'hex')]);
        try { decode(bytes, { maxMemory: 16e6 }); } catch (error) { console.log(error.code); }
      }`;
    const codes = runModule(script, { nodeFlags: ['--max-old-space-size=48'] });
    expect(codes).toBe('ERR_HAGANE_LIMIT\n'.repeat(items.length));
  });
});

describe('decodeStream', () => {
  const examples = [...shortest, ...otherForms];
  const values = examples.map(([value]) => value);
  const sequence = unhex(examples.map(([, bytes]) => bytes).join(''));

  test('input split at every byte', async () => {
    for (let cut = 0; cut <= sequence.length; cut++) {
      expect(await collect([sequence.subarray(0, cut), sequence.subarray(cut)])).toStrictEqual(
        values,
      );
    }
    expect(await collect(Readable.from(byteByByte(sequence)))).toStrictEqual(values);
    expect(await collect(new Blob([sequence]).stream())).toStrictEqual(values);
    expect(await collect([])).toEqual([]);
  });

  test('a value comes as soon as it is whole, and leaving destroys the stream', async () => {
    const stream = new PassThrough();
    stream.write(unhex('810182'));
    const iterator = decodeStream(stream);
    expect((await iterator.next()).value).toEqual([1]);
    await iterator.return();
    expect(stream.destroyed).toBe(true);
  });

  test('a socket that is read to its end can still reply', async () => {
    const socket = new Duplex({ read() {} });
    socket.push(unhex('01'));
    socket.push(null);
    expect([await collect(socket), socket.writable]).toEqual([[1], true]);
  });

  test('a socket that ends inside a value is destroyed', async () => {
    const socket = new Duplex({ read() {} });
    socket.push(unhex('81'));
    socket.push(null);
    await expect(collect(socket)).rejects.toMatchObject({ code: 'ERR_HAGANE_SHORT_READ' });
    expect(socket.destroyed).toBe(true);
  });

  test('values before a fault still come', async () => {
    const iterator = decodeStream(unhex('01ff'));
    expect((await iterator.next()).value).toBe(1);
    await expect(iterator.next()).rejects.toMatchObject({ offset: 1 });
  });

  test("the source's error comes through", async () => {
    const failure = new Error('reset');
    await expect(
      collect(
        new Readable({
          read() {
            this.destroy(failure);
          },
        }),
      ),
    ).rejects.toBe(failure);
  });

  test('a string past the limit is refused before it arrives', async () => {
    const stream = new PassThrough();
    stream.write(unhex('5affffffff'));
    await expect(collect(stream)).rejects.toMatchObject({ code: 'ERR_HAGANE_LIMIT', offset: 0 });
  });

  test('the memory limit is for each value', async () => {
    const options = { maxMemory: 1000 };
    expect(await collect([new Uint8Array(5000)], options)).toHaveLength(5000);
    await expect(collect([encode(Array(5000).fill(0))], options)).rejects.toThrow(/maxMemory/);
  });

  test('elements of arrays come one by one', async () => {
    const options = { elements: true, maxMemory: 1000 };
    const arrays = unhex('9f01820203ff' + '80' + '82049fff');
    expect(await collect(byteByByte(arrays), options)).toEqual([1, [2, 3], 4, []]);
    expect(await collect([encode(Array(5000).fill(0))], options)).toHaveLength(5000);
    for (const [text, offset] of [
      ['9f01', 2],
      ['8201', 2],
      ['8201ff', 2],
      ['810101', 2],
      ['a0', 0],
    ]) {
      await expect(collect([unhex(text)], options)).rejects.toMatchObject({ offset });
    }
  });
});
