import { createCipheriv, createHash } from 'node:crypto';
import fs, { createWriteStream, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { ByteWriter } from 'hagane/bytes';
import { sha256 } from 'hagane/digest';
import { describe, expect, test, vi } from 'vitest';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { temporaryFolder } from '../support/process.js';

const path = join(temporaryFolder(), 'out');
const words = new Uint32Array(seededBytes(200_000).buffer);

/** Scalars that straddle the buffer's edge, then an array longer than the buffer. */
function writeSample(writer) {
  writer.writeU8(7);
  for (const word of words) writer.writeU32(word);
  return writer.writeArray(words);
}

const sample = Buffer.alloc(400_001, 7);
[...words, ...words].forEach((word, i) => sample.writeUInt32BE(word, 1 + 4 * i));
const sampleHash = createHash('sha256').update(sample).digest('hex');

describe.each([
  ['memory', () => new ByteWriter('be'), (writer) => writer.finish()],
  ['a file', () => ByteWriter.open(path, 'be'), (writer) => (writer.finish(), readFileSync(path))],
])('%s', (_, open, finish) => {
  test('takes more than its buffer', () => {
    expect(hex(finish(writeSample(open())))).toBe(hex(sample));
  });

  test('seek patches earlier bytes and keeps later ones', () => {
    const writer = writeSample(open());
    writer.seek(1).writeU16(0xabcd).seek(400_000).writeU16(0x0102).seek(70_000).writeU8(3);
    expect(writer.position).toBe(70_001);
    expectError(() => writer.seek(400_003), RangeError, 'OUT_OF_RANGE');
    const expected = Buffer.concat([sample, Buffer.alloc(1)]);
    expected.writeUInt16BE(0xabcd, 1);
    expected.writeUInt16BE(0x0102, 400_000);
    expected[70_000] = 3;
    expect(hex(finish(writer))).toBe(hex(expected));
  });

  test('refuses everything once finished', () => {
    const writer = open().writeU8(1);
    finish(writer);
    expectError(() => writer.writeU8(1), Error, 'CLOSED');
    expectError(() => writer.writeBytes(unhex('')), Error, 'CLOSED');
    expectError(() => writer.finish(), Error, 'CLOSED');
    expect(writer.position).toBe(1);
  });
});

test('writers and results share no memory', () => {
  const [first, second] = [new ByteWriter().writeU8(1), new ByteWriter().writeU8(2)];
  const results = [first.finish(), new ByteWriter().writeU8(3).finish(), second.finish()];
  expect(results).toStrictEqual([unhex('01'), unhex('03'), unhex('02')]);
  for (const length of [1, 100, 5000, 9 << 20]) {
    const result = new ByteWriter().writeBytes(new Uint8Array(length)).finish();
    new ByteWriter().writeU8(9).finish();
    expect([result.buffer.byteLength, result[0]]).toEqual([length, 0]);
  }
});

test('a log shows no buffer', () => {
  const writer = new ByteWriter().writeU16(1);
  expect([inspect(writer), JSON.stringify(writer)]).toEqual([
    'ByteWriter { position: 2 }',
    '{"position":2}',
  ]);
});

describe('files', () => {
  test('flush and close both reach the file', async () => {
    const writer = ByteWriter.open(path, 'le').writeU16(1);
    await writer.flush();
    expect(hex(readFileSync(path))).toBe('0100');
    await writer.writeU8(2).close();
    await writer.close();
    expect(hex(readFileSync(path))).toBe('010002');
  });

  test('a bad order leaves the file alone', () => {
    writeFileSync(path, 'kept');
    expectError(() => ByteWriter.open(path, 'big'), TypeError, 'INVALID_TYPE');
    expect(readFileSync(path, 'utf8')).toBe('kept');
  });

  test('a failure to close the file is remembered', async () => {
    // The system may report a lost write only here.
    const failure = new Error('quota');
    const closeSync = fs.closeSync;
    const writer = ByteWriter.open(path).writeU8(1);
    const spy = vi.spyOn(fs, 'closeSync').mockImplementation((descriptor) => {
      closeSync(descriptor);
      throw failure;
    });
    syncBuiltinESMExports();
    try {
      expect(() => writer.finish()).toThrow(failure);
    } finally {
      spy.mockRestore();
      syncBuiltinESMExports();
    }
    await expect(writer.close()).rejects.toBe(failure);
  });

  test.runIf(existsSync('/dev/full'))('a full disk fails every later call', async () => {
    const writer = ByteWriter.open('/dev/full').writeU8(1);
    expect(() => writer.finish()).toThrow(/ENOSPC/);
    expect(() => writer.writeU8(1)).toThrow(/ENOSPC/);
    await expect(writer.close()).rejects.toThrow(/ENOSPC/);
  });
});

describe('hashers', () => {
  test('ours', () => {
    const hasher = sha256.create();
    writeSample(ByteWriter.to(hasher)).finish();
    expect(hasher.finish().toHex()).toBe(sampleHash);
  });

  test("Node's", () => {
    const hash = createHash('sha256');
    writeSample(ByteWriter.to(hash)).finish();
    expect(hash.digest('hex')).toBe(sampleHash);
  });

  test('one that keeps its chunks', () => {
    const chunks = [];
    writeSample(ByteWriter.to({ update: (chunk) => chunks.push(chunk) })).finish();
    expect(hex(Buffer.concat(chunks))).toBe(hex(sample));
  });

  test('there is no seeking, and no other kind of sink', () => {
    expectError(() => ByteWriter.to(createHash('md5')).seek(0), TypeError, 'NOT_SEEKABLE');
    expectError(() => ByteWriter.to('out.bin'), TypeError, 'INVALID_TYPE', /open\(path\)/);
  });
});

describe('Writables', () => {
  test('close ends the stream and waits for it', async () => {
    await writeSample(ByteWriter.to(createWriteStream(path))).close();
    expect(hex(readFileSync(path))).toBe(hex(sample));
  });

  test("a cipher's output is not dropped", async () => {
    const cipher = () => createCipheriv('aes-128-ctr', seededBytes(16), seededBytes(16));
    const stream = cipher();
    const [encrypted] = await Promise.all([
      buffer(stream),
      writeSample(ByteWriter.to(stream)).close(),
    ]);
    expect(hex(encrypted)).toBe(hex(cipher().update(sample)));
  });

  test('flush waits until the stream has taken the bytes', async () => {
    let accept;
    const writer = ByteWriter.to(new Writable({ write: (_, __, done) => (accept = done) }));
    let flushed = false;
    const flushing = writer
      .writeU8(1)
      .flush()
      .then(() => (flushed = true));
    await setImmediate();
    expect(flushed).toBe(false);
    accept();
    expect(await flushing).toBe(true);
  });

  test('finish leaves the stream open for the next writer, and no listeners on it', async () => {
    const stream = new PassThrough();
    const listeners = stream.listenerCount('error');
    for (let i = 0; i < 3; i++) {
      const writer = ByteWriter.to(stream).writeU8(i);
      writer.finish();
      await writer.flush();
    }
    expect([hex(stream.read()), stream.writableEnded]).toEqual(['000102', false]);
    expect(stream.listenerCount('error')).toBe(listeners);
  });

  test('an error reaches flush, later writes and close', async () => {
    const failure = new Error('no room');
    const writer = ByteWriter.to(
      new Writable({ write: (_, __, done) => setTimeout(done, 1, failure) }),
    );
    await expect(writer.writeU8(1).flush()).rejects.toBe(failure);
    expect(() => writer.writeU8(1)).toThrow(failure);
    await expect(writer.close()).rejects.toBe(failure);
  });

  test('a stream that fails to open or end, or goes away, is an error', async () => {
    const unopened = createWriteStream(join(path, 'absent', 'file'));
    await expect(ByteWriter.to(unopened).close()).rejects.toThrow(/ENOENT|ENOTDIR/);
    const unending = new Writable({ final: (done) => done(new Error('no end')) });
    await expect(ByteWriter.to(unending).close()).rejects.toThrow('no end');
    const stalled = new Writable({ write() {} });
    const flushing = ByteWriter.to(stalled).writeU8(1).flush();
    stalled.destroy();
    await expect(flushing).rejects.toThrow(/Premature close/);
    await expect(ByteWriter.to(new PassThrough().end()).writeU8(1).flush()).rejects.toThrow(
      /ended/,
    );
  });

  test('a caller who never flushes meets a limit', () => {
    // This stream drops its chunks without ever confirming them, so the test holds no memory.
    const stream = Object.assign(new Writable(), { write: () => false });
    const writer = ByteWriter.to(stream);
    const mebibyte = new Uint8Array(1 << 20);
    for (let i = 0; i < 1024; i++) writer.writeBytes(mebibyte);
    expectError(() => writer.writeBytes(mebibyte), RangeError, 'LIMIT', /await flush/);
    expect(stream.destroyed).toBe(true);
  });
});

test('a stray second argument is not taken for a sink', () => {
  expect(new ByteWriter('be', {}).writeU8(1).finish()).toStrictEqual(Uint8Array.of(1));
});
