import { createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { toHex } from 'hagane/bytes';
import { CborWriter, decode, encode } from 'hagane/cbor';
import { sha256 } from 'hagane/digest';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { runModule, temporaryFolder } from '../support/process.js';

const path = join(temporaryFolder(), 'out.cbor');
const items = [0, 1].map((id) => ({ id, name: `item${id}` }));
const itemsHex = '9fbf62696400646e616d65656974656d30ffbf62696401646e616d65656974656d31ffff';

function writeItems(writer) {
  writer.beginArray();
  for (const { id, name } of items) {
    writer.beginObject().writeField('id', id).writeName('name').writeValue(name).endObject();
  }
  return writer.endArray();
}

function written(steps) {
  const writer = new CborWriter();
  steps(writer);
  return hex(writer.finish());
}

test('by begin and end calls', () => {
  expect(toHex(writeItems(new CborWriter()).finish(), { prefix: true })).toBe(`0x${itemsHex}`);
});

test('by blocks', () => {
  const writer = new CborWriter();
  writer.writeObject(() => {
    writer.writeField('status', 'ok').writeName('data');
    writer.writeArray(() => {
      for (const { id, name } of items)
        writer.writeObject((w) => w.writeField('id', id).writeField('name', name));
    });
  });
  expect(hex(writer.finish())).toBe(`bf66737461747573626f6b6464617461${itemsHex}ff`);
});

test('with lengths, or whole, containers are definite', () => {
  expect([encode(items).length, encode({ status: 'ok', data: items }).length]).toEqual([33, 49]);
  expect(
    written((w) =>
      w
        .beginArray(2)
        .writeValue(items[0])
        .writeObject(() => w.writeField('id', 1).writeField('name', 'item1'), 2)
        .endArray(),
    ),
  ).toBe(hex(encode(items)));
});

test('chunks, tags, other keys and sequences', () => {
  expect(written((w) => w.beginText().writeChunk('strea').writeChunk('ming').endText())).toBe(
    '7f657374726561646d696e67ff',
  );
  expect(
    written((w) => w.beginBytes().writeChunk(unhex('0102')).writeChunk(unhex('030405')).endBytes()),
  ).toBe('5f42010243030405ff');
  expect(
    written((w) => w.beginArray(1).writeTag(9).writeTag(258).beginArray().endArray().endArray()),
  ).toBe('81c9d901029fff');
  expect(written((w) => w.beginObject(1).writeKey(-1).writeTag(9).writeValue(0).endObject())).toBe(
    'a120c900',
  );
  expect(written((w) => w.writeValue(1).writeValue(2))).toBe('0102');
});

test('begin and end nest to any depth', () => {
  const writer = new CborWriter();
  for (let i = 0; i < 100_000; i++) writer.beginArray();
  for (let i = 0; i < 100_000; i++) writer.endArray();
  expect(hex(writer.finish())).toBe('9f'.repeat(100_000) + 'ff'.repeat(100_000));
});

test('a type supplies its own form, wherever it stands', () => {
  const custom = { writeCbor: writeItems };
  const bytes = written((w) =>
    w.beginObject(2).writeField('a', [custom]).writeField('b', custom).endObject(),
  );
  expect(bytes).toBe(`a2616181${itemsHex}6162${itemsHex}`);
});

describe('a wrong step is an error', () => {
  const custom = (writeCbor) => (w) => w.beginArray().writeValue({ writeCbor });

  test.each([
    ['a mismatched end', (w) => w.beginArray().endObject(), 'STATE', /an array is open/],
    ['an end of nothing', (w) => w.endArray(), 'STATE', /nothing is open/],
    [
      'a value where a name is due',
      (w) => w.beginObject().writeValue('a'),
      'STATE',
      /expected a name/,
    ],
    [
      'an array where a name is due',
      (w) => w.beginObject().beginArray(),
      'STATE',
      /expected a name/,
    ],
    ['a name outside an object', (w) => w.beginArray().writeName('a'), 'STATE', /got a name/],
    [
      'two names',
      (w) => w.beginObject().writeName('a').writeField('b', 1),
      'STATE',
      /value of a field/,
    ],
    [
      'a name without a value',
      (w) => w.beginObject().writeName('a').endObject(),
      'STATE',
      /value of a field/,
    ],
    ['a tag without a value', (w) => w.writeTag(9).finish(), 'STATE', /value of a tag/],
    ['finishing early', (w) => w.beginArray(0).finish(), 'STATE', /an array still open/],
    ['nested chunks', (w) => w.beginText().beginText(), 'STATE', /expected a chunk/],
    ['a stray chunk', (w) => w.writeChunk('a'), 'STATE', /got a chunk/],
    ['too many items', (w) => w.beginArray(1).writeValue(1).writeValue(2), 'LENGTH', /of 1; got 2/],
    [
      'too few fields',
      (w) => w.beginObject(2).writeField('a', 1).endObject(),
      'LENGTH',
      /of 2; got 1/,
    ],
    [
      'a block that ends itself',
      (w) => w.writeArray(() => w.endArray()),
      'STATE',
      /only what it began/,
    ],
    [
      'a block that leaves one open',
      (w) => w.writeArray(() => w.beginArray()),
      'STATE',
      /still open/,
    ],
    ['a type that writes nothing', custom(() => 1), 'LENGTH', /one value; got 0/],
    [
      'a type that writes twice',
      custom((w) => w.writeValue(1).writeValue(2)),
      'LENGTH',
      /one value; got 2/,
    ],
    ['a type that ends its parent', custom((w) => w.endArray()), 'STATE', /only what it began/],
    [
      'a type that writes itself',
      custom(function (w) {
        w.writeValue(this);
      }),
      'CYCLE',
      /contains itself/,
    ],
  ])('%s', (_, steps, code, message) => {
    expectError(() => steps(new CborWriter()), Error, `CBOR_${code}`, message);
  });

  test('as is a wrong argument', () => {
    const writer = new CborWriter();
    expectError(() => writer.beginArray(-1), RangeError, 'OUT_OF_RANGE');
    expectError(() => writer.writeArray([1]), TypeError, 'INVALID_TYPE', /writeValue/);
    expectError(() => writer.beginObject().writeName(1), TypeError, 'INVALID_TYPE', /writeKey/);
    expectError(
      () => writer.writeName('a').beginText().writeChunk(unhex('00')),
      TypeError,
      'INVALID_TYPE',
    );
    expectError(() => new CborWriter('out.cbor'), TypeError, 'INVALID_TYPE', /open\(path\)/);
  });

  test('as is any step after the end', () => {
    const writer = new CborWriter().writeValue(1);
    writer.finish();
    expectError(() => writer.writeValue(1), Error, 'CLOSED');
    expectError(() => writer.finish(), Error, 'CLOSED');
  });

  test('and is undone, so that the writer can go on', async () => {
    const writer = new CborWriter().beginObject(1);
    const failing = () => writer.writeValue(1).beginObject().writeField('c', Symbol());
    expect(() => writer.writeField('a', [1, { b: Symbol() }])).toThrow(TypeError);
    expect(() => writer.writeName('d').writeArray(failing)).toThrow(TypeError);
    await expect(writer.writeArray(async () => failing())).rejects.toThrow(TypeError);
    expect(() => writer.finish()).toThrow(/still open/);
    expect(hex(writer.writeValue(2).endObject().finish())).toBe('a1616402');
  });

  test('but not from under an async block that still runs', async () => {
    const writer = new CborWriter();
    let running;
    const unawaited = () => {
      running = writer.writeArray(async () => {
        await setImmediate();
        writer.writeValue('stray');
      });
    };
    const error = expectError(() => writer.writeArray(unawaited), Error, 'CBOR_STATE');
    await expect(running).rejects.toBe(error);
    expect(() => writer.finish()).toThrow(error);
  });
});

describe('sinks', () => {
  test('a file, with values longer than the buffer', async () => {
    const value = ['é'.repeat(100_000), seededBytes(200_000), items];
    await CborWriter.open(path).writeValue(value).close();
    expect(hex(readFileSync(path))).toBe(hex(encode(value)));
  });

  test('a hasher', () => {
    const hasher = sha256.create();
    writeItems(new CborWriter(hasher)).finish();
    expect(hasher.finish()).toEqual(sha256(unhex(itemsHex)));
  });

  test('a slow Writable holds no more than one batch, in an async block', async () => {
    const chunks = [];
    let mostQueued = 0;
    const stream = new Writable({
      write(chunk, _, done) {
        chunks.push(chunk);
        mostQueued = Math.max(mostQueued, this.writableLength);
        setImmediate().then(done);
      },
    });
    const writer = new CborWriter(stream);
    await writer.writeArray(async () => {
      for (let i = 0; i < 100; i++) await writer.writeValue(seededBytes(1000, i)).flush();
    });
    await writer.close();
    expect(mostQueued).toBe(1004);
    expect(stream.writableFinished).toBe(true);
    expect(decode(Buffer.concat(chunks))[99]).toEqual(seededBytes(1000, 99));
  });

  test('a failing sink fails the writer', async () => {
    const failure = new Error('no room');
    const writer = new CborWriter(new Writable({ write: (_, __, done) => done(failure) }));
    await expect(writer.beginArray().flush()).rejects.toBe(failure);
    expect(() => writer.writeValue(1)).toThrow(failure);
    await expect(writer.close()).rejects.toBe(failure);
  });

  test('closing with something open destroys the stream instead of ending it', async () => {
    const stream = new Writable({ write: (_, __, done) => done() });
    await expect(new CborWriter(stream).beginArray().close()).rejects.toThrow(/still open/);
    expect([stream.destroyed, stream.writableEnded]).toEqual([true, false]);
  });

  test('a destroyed stream may still fail, without an uncaught error', async () => {
    const stream = createWriteStream(join(path, 'absent', 'file'));
    await expect(new CborWriter(stream).beginArray().close()).rejects.toThrow(/still open/);
    await new Promise((resolve) => stream.on('close', resolve));
    expect(stream.errored.syscall).toBe('open');
  });

  test('a bad value that has partly left cannot be undone', async () => {
    const writer = CborWriter.open(path);
    const error = expectError(
      () => writer.writeValue([seededBytes(100_000), Symbol()]),
      TypeError,
      'INVALID_TYPE',
    );
    expect(() => writer.writeValue(1)).toThrow(error);
    await expect(writer.close()).rejects.toBe(error);
  });

  test('ten million records go to a file in under 150 MB', () => {
    const script = `
      import { statSync } from 'node:fs';
      import { CborWriter } from 'hagane/cbor';
      const path = ${JSON.stringify(path)};
      const writer = CborWriter.open(path).beginArray();
      for (let id = 0; id < 1e7; id++) {
        writer.beginObject().writeField('id', id).writeField('name', 'item' + (id % 10)).endObject();
      }
      await writer.endArray().close();
      console.log(JSON.stringify([statSync(path).size, process.resourceUsage().maxRSS * 1024]));`;
    const [size, peakMemory] = JSON.parse(runModule(script));
    // A record has 16 bytes besides its id, which has 5, or fewer below 65,536, 256 and 24.
    expect(size).toBe(2 + 21 * 1e7 - 2 * 65_536 - 256 - 24);
    expect(peakMemory).toBeLessThan(150e6);
  });
});

test('a stray second argument is not taken for a file', () => {
  const writer = new CborWriter(undefined, {});
  writer.writeValue(1);
  expect(writer.finish()).toStrictEqual(Uint8Array.of(1));
});
