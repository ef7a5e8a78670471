import { createReadStream, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { ByteReader, ByteStreamReader } from 'hagane/bytes';
import { describe, expect, test } from 'vitest';
import { detachedBytes, hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const data = Buffer.from(seededBytes(200_003));

function fileOf(bytes, name = 'data') {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

describe.each([
  ['memory', (bytes) => new ByteReader(bytes, 'be')],
  ['a file', (bytes) => ByteReader.open(fileOf(bytes), 'be')],
])('%s', (_, open) => {
  test('a short read says what it wanted and had, and stays put', () => {
    const reader = open(unhex('01020304')).seek(1);
    const target = Uint16Array.of(9, 9);
    const reads = ['readU32', 'peekF32'].map((name) => () => reader[name]());
    reads.push(
      () => reader.readBytes(4),
      () => reader.readArray(target),
      () => reader.readInt(4),
    );
    for (const read of reads) {
      expectError(read, RangeError, 'SHORT_READ', 'wanted 4 bytes at position 1; 3 left');
    }
    expectError(() => reader.readBytes(2 ** 50), RangeError, 'SHORT_READ');
    expect([...target, reader.position, reader.remaining]).toEqual([9, 9, 1, 3]);
    expect(reader.readUint(3)).toBe(0x020304);
    expect(reader.readBytes(0)).toHaveLength(0);
    reader.close();
  });

  test('any mix of seeks and reads agrees with Buffer', () => {
    const reader = open(data);
    const nearEdge = fc.integer({ min: 65_530, max: 65_540 });
    const step = fc.tuple(
      fc.option(fc.nat(100_000)),
      fc.oneof(fc.nat(100), nearEdge, fc.nat(90_000)),
    );
    const property = fc.property(step, ([position, length]) => {
      if (position !== null || reader.remaining < length + 8) reader.seek(position ?? 0);
      const at = reader.position;
      expect(data.subarray(at, at + length).equals(reader.peekBytes(length))).toBe(true);
      expect(data.subarray(at, at + length).equals(reader.readBytes(length))).toBe(true);
      expect(reader.peekU64()).toBe(data.readBigUInt64BE(at + length));
      expect(reader.readU32('le')).toBe(data.readUInt32LE(at + length));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
    reader.close();
  });

  test('numbers that straddle the buffer, and an array longer than it', () => {
    const reader = open(data).seek(3);
    const words = new Uint32Array(50_000).map(() => reader.readU32());
    expect(words.every((word, i) => word === data.readUInt32BE(3 + 4 * i))).toBe(true);
    expect(hex(reader.seek(3).readArray(new Uint32Array(50_000)).buffer)).toBe(hex(words.buffer));
    reader.close();
  });

  test('seek stays inside, and a closed reader refuses', () => {
    const reader = open(unhex('0102'));
    for (const position of [-1, 3, 0.5]) {
      expectError(() => reader.seek(position), RangeError, 'OUT_OF_RANGE');
    }
    expect(reader.seek(2).remaining).toBe(0);
    reader.seek(0).close();
    reader.close();
    expectError(() => reader.readU8(), Error, 'CLOSED');
    expectError(() => reader.readBytes(1), Error, 'CLOSED');
  });
});

describe('memory', () => {
  test("reads a view's own range, and gives copies", () => {
    const bytes = Buffer.from([0, 1, 2, 0]);
    const read = new ByteReader(new DataView(bytes.buffer, bytes.byteOffset + 1, 2)).readBytes(2);
    bytes.fill(9);
    expect(read).toStrictEqual(unhex('0102'));
  });

  test('memory that is gone is an error, even halfway', () => {
    expectError(() => new ByteReader(detachedBytes()), TypeError, 'DETACHED');
    const bytes = new Uint8Array(8);
    const reader = new ByteReader(bytes);
    reader.readU8();
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    expectError(() => reader.readU8(), TypeError, 'DETACHED');
  });

  test('follows a buffer that is resized', () => {
    const buffer = new ArrayBuffer(4, { maxByteLength: 16 });
    const reader = new ByteReader(new Uint8Array(buffer));
    buffer.resize(8);
    expect(reader.readU64()).toBe(0n);
    buffer.resize(2);
    expectError(() => reader.seek(0).readU32(), RangeError, 'SHORT_READ');
  });
});

describe('files', () => {
  test('what cannot be opened says why', () => {
    expect(() => ByteReader.open(join(folder, 'absent'))).toThrow(/ENOENT/);
    expectError(() => ByteReader.open(folder), TypeError, 'NOT_A_FILE', /directory/);
    expectError(() => ByteReader.open(3), TypeError, 'INVALID_TYPE');
    expectError(() => ByteReader.open('a\0b'), TypeError, 'INVALID_TYPE');
  });

  test('a file that shrinks gives a short read', () => {
    const path = fileOf(data);
    const reader = ByteReader.open(path);
    truncateSync(path, 100_000);
    expectError(() => reader.readBytes(150_000), RangeError, 'SHORT_READ', /100000 left/);
    expectError(() => reader.seek(99_998).readU32(), RangeError, 'SHORT_READ', /2 left/);
    reader.close();
  });
});

describe('streams', () => {
  test('frames split at every byte', async () => {
    const bytes = unhex('0003aabbcc00000001dd');
    for (let cut = 0; cut <= bytes.length; cut++) {
      const reader = new ByteStreamReader([bytes.subarray(0, cut), bytes.subarray(cut)]);
      const frames = [];
      while (await reader.fill(2)) {
        const length = reader.readU16();
        await reader.fill(length);
        frames.push(hex(reader.readBytes(length)));
      }
      expect([frames, reader.position]).toEqual([['aabbcc', '', 'dd'], 10]);
    }
  });

  test('a long Readable, up to its ragged end', async () => {
    const reader = new ByteStreamReader(
      createReadStream(fileOf(data), { highWaterMark: 999 }),
      'le',
    );
    let wrong = 0;
    while (await reader.fill(4)) wrong += data.readInt32LE(reader.position) !== reader.readI32();
    expect([wrong, reader.position]).toEqual([0, 200_000]);
    expectError(() => reader.readI32(), RangeError, 'SHORT_READ', /3 left/);
    expectError(() => reader.seek(0), RangeError, 'OUT_OF_RANGE');
  });

  test('a source may reuse its chunk', async () => {
    function* reusing() {
      const chunk = new Uint8Array(1);
      for (let i = 1; i <= 4; i++) yield chunk.fill(i);
    }
    const reader = new ByteStreamReader(reusing());
    await reader.fill(4);
    expect(reader.readU32()).toBe(0x01020304);
  });

  test('a failure never passes for the end', async () => {
    const reader = new ByteStreamReader(createReadStream(join(folder, 'absent')));
    await expect(reader.fill(1)).rejects.toThrow(/ENOENT/);
    await expect(reader.fill(1)).rejects.toThrow(/ENOENT/);
    await expect(new ByteStreamReader(Readable.from(['text'])).fill(1)).rejects.toThrow(/encoding/);
    await expect(new ByteStreamReader([]).fill(2 ** 31)).rejects.toThrow(RangeError);
    expectError(() => new ByteStreamReader('text'), TypeError, 'INVALID_TYPE');
  });

  test('a second fill does not wait for bytes that the first has gathered', async () => {
    const stream = new PassThrough();
    const reader = new ByteStreamReader(stream);
    const fills = Promise.all([reader.fill(2), reader.fill(2)]);
    stream.write(unhex('0102'));
    expect(await Promise.race([fills, setImmediate('waiting')])).toEqual([true, true]);
  });

  test('a log shows no buffer', async () => {
    const reader = new ByteStreamReader([unhex('0102')]);
    await reader.fill(1);
    reader.readU8();
    expect([inspect(reader), JSON.stringify(reader)]).toEqual([
      'ByteStreamReader { position: 1 }',
      '{"position":1}',
    ]);
  });

  test('close cancels a web stream, and ends a wait', async () => {
    let cancelled = false;
    const reader = new ByteStreamReader(
      new ReadableStream({ cancel: () => void (cancelled = true) }),
    );
    const waiting = reader.fill(1).catch(({ code }) => code);
    reader.close();
    expect(await Promise.race([waiting, setImmediate('waiting')])).toBe('ERR_HAGANE_CLOSED');
    expect(cancelled).toBe(true);
  });

  test('close destroys the stream, and ends a wait', async () => {
    const stream = new PassThrough();
    const reader = new ByteStreamReader(stream);
    const waiting = reader.fill(1);
    reader.close();
    await expect(waiting).rejects.toMatchObject({ code: 'ERR_HAGANE_CLOSED' });
    expect(stream.destroyed).toBe(true);
  });
});
