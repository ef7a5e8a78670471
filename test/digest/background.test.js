import { createReadStream, readdirSync, existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { blake2b, blake3, Digest, hashes, hashFile, hashStream, hmac, sha256 } from 'hagane/digest';
import { describe, expect, test } from 'vitest';
import { seededBytes } from '../support/bytes.js';
import { temporaryFolder } from '../support/process.js';

const PIECE = 2 << 20;
const data = seededBytes(9 * PIECE + 77);
const key = data.subarray(0, 32);
const folder = temporaryFolder();
const ABORTED = { name: 'AbortError', code: 'ABORT_ERR' };

function fileOf(bytes) {
  const path = join(folder, String(bytes.length));
  if (!existsSync(path)) writeFileSync(path, bytes);
  return path;
}

const ways = {
  async: (hash, bytes, options) => hash.async(bytes, options),
  hashFile: (hash, bytes, options) => hashFile(hash, fileOf(bytes), options),
  hashStream: (hash, bytes, options) => hashStream(hash, createReadStream(fileOf(bytes)), options),
  'hashStream of long chunks': (hash, bytes, options) =>
    hashStream(
      hash,
      [
        bytes.subarray(0, PIECE),
        bytes.subarray(PIECE, 3 * PIECE + 5),
        bytes.subarray(3 * PIECE + 5),
      ],
      options,
    ),
};

const macs = [hmac(sha256, key), hmac(blake3, key)];
// Shared between the ways, since each takes about a second under the sanitizers.
const plainDigests = new Map();

describe.each(Object.entries(ways))('%s', (_, digestOf) => {
  test('agrees with the plain call, for every algorithm', async () => {
    const bytes = data.subarray(0, PIECE + 20_003);
    for (const hash of [...hashes, ...macs]) {
      if (!plainDigests.has(hash)) plainDigests.set(hash, hash(bytes));
      const digest = await digestOf(hash, bytes);
      expect(digest).toBeInstanceOf(Digest);
      expect(digest).toEqual(plainDigests.get(hash));
    }
  });

  test('at the edges of pieces, on any number of threads', async () => {
    for (const length of [
      0,
      1,
      16384,
      16385,
      PIECE - 1,
      PIECE,
      PIECE + 1,
      4 * PIECE,
      5 * PIECE + 9,
    ]) {
      const bytes = data.subarray(0, length);
      for (const threads of [1, undefined, 16]) {
        expect(await digestOf(blake3, bytes, { threads })).toEqual(blake3(bytes));
        expect(await digestOf(blake2b, bytes, { threads, key, length: 9 })).toEqual(
          blake2b(bytes, { key, length: 9 }),
        );
      }
    }
  });

  test('reports progress in order, to the end', async () => {
    const reports = [];
    await digestOf(blake3, data, { onProgress: (done) => reports.push(done) });
    expect(reports.length).toBeGreaterThan(8);
    expect(reports).toEqual([...new Set(reports)].sort((a, b) => a - b));
    expect(reports.at(-1)).toBe(data.length);
  });

  test.each([[sha256], [blake3]])('stops when aborted', async (hash) => {
    const controller = new AbortController();
    let last = 0;
    const onProgress = (done) => {
      last = done;
      controller.abort('enough');
    };
    await expect(
      digestOf(hash, data, { signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ ...ABORTED, cause: 'enough' });
    expect(last).toBeLessThan(6 * PIECE);
    await expect(digestOf(hash, key, { signal: controller.signal })).rejects.toMatchObject(ABORTED);
  });

  test('fails with a throwing callback, more often than there are pieces', async () => {
    const failure = new Error('from the callback');
    const onProgress = () => {
      throw failure;
    };
    for (let i = 0; i < 20; i++)
      await expect(digestOf(i % 2 ? blake3 : sha256, data, { onProgress })).rejects.toBe(failure);
    expect(await digestOf(sha256, data)).toEqual(sha256(data));
  });

  test('lets the event loop turn', async () => {
    let turns = 0;
    let timer = setImmediate(function turn() {
      turns++;
      timer = setImmediate(turn);
    });
    await digestOf(sha256, data);
    clearImmediate(timer);
    expect(turns).toBeGreaterThan(8);
  });

  test('keeps its key when the MAC is cleared', async () => {
    const mac = hmac(sha256, key);
    const pending = digestOf(mac, data);
    mac.clear();
    expect(await pending).toEqual(hmac(sha256, key)(data));
  });

  test('rejects bad options', async () => {
    for (const options of [
      { signal: {} },
      { signal: null },
      { onProgress: 1 },
      { threads: '2' },
      'hex',
    ]) {
      await expect(digestOf(sha256, key, options)).rejects.toMatchObject({
        code: 'ERR_HAGANE_INVALID_TYPE',
      });
    }
    await expect(digestOf(sha256, key, { threads: 0 })).rejects.toThrow(RangeError);
    await expect(digestOf(sha256, key, { key })).rejects.toMatchObject({
      code: 'ERR_HAGANE_INVALID_OPTION',
    });
  });
});

test('more calls at once than there are pieces', async () => {
  const inputs = Array.from({ length: 60 }, (_, i) => data.subarray(i, i * 70_000));
  const digests = await Promise.all(
    inputs.map((bytes, i) => (i % 2 ? sha256 : blake3).async(bytes)),
  );
  expect(digests).toEqual(inputs.map((bytes, i) => (i % 2 ? sha256 : blake3)(bytes)));
});

describe('memory that goes away during async', () => {
  test.each([
    ['transferred', (buffer) => structuredClone(buffer, { transfer: [buffer] })],
    ['shrunk', (buffer) => buffer.resize(PIECE)],
  ])('rejects when it is %s', async (_, takeAway) => {
    const buffer = new ArrayBuffer(20 * PIECE, { maxByteLength: 20 * PIECE });
    const onProgress = (done) => done === PIECE && takeAway(buffer);
    await expect(sha256.async(new Uint8Array(buffer), { onProgress })).rejects.toMatchObject({
      code: 'ERR_HAGANE_DETACHED',
    });
  });

  test('hashes the length that it was given when the buffer grows', async () => {
    const buffer = new ArrayBuffer(3 * PIECE, { maxByteLength: 9 * PIECE });
    const pending = blake3.async(new Uint8Array(buffer));
    buffer.resize(9 * PIECE);
    expect(await pending).toEqual(blake3(new Uint8Array(3 * PIECE)));
  });
});

describe('hashFile', () => {
  test('takes a URL or a Buffer, and tells the size', async () => {
    const path = fileOf(key);
    const reports = [];
    expect(
      await hashFile(sha256, pathToFileURL(path), {
        onProgress: (...report) => reports.push(report),
      }),
    ).toEqual(sha256(key));
    expect(await hashFile(sha256, Buffer.from(path))).toEqual(sha256(key));
    expect(reports).toEqual([[32, 32]]);
  });

  test('ends where the file does when that is cut short meanwhile', async () => {
    const path = join(folder, 'shrinking');
    writeFileSync(path, data);
    const onProgress = (done) => done === PIECE && truncateSync(path, 7 * PIECE + 5);
    expect(await hashFile(blake3, path, { onProgress })).toEqual(
      blake3(data.subarray(0, 7 * PIECE + 5)),
    );
  });

  test("keeps the system's errors", async () => {
    await expect(hashFile(sha256, join(folder, 'missing'))).rejects.toMatchObject({
      code: 'ENOENT',
    });
    await expect(hashFile(sha256, folder)).rejects.toMatchObject({ code: 'EISDIR' });
    await expect(hashFile(sha256, 1)).rejects.toMatchObject({ code: 'ERR_HAGANE_INVALID_TYPE' });
    await expect(hashFile('sha256', folder)).rejects.toThrow(/getHash/);
  });

  test.runIf(process.platform === 'linux')('closes an endless file when aborted', async () => {
    const before = readdirSync('/proc/self/fd').length;
    await expect(
      hashFile(sha256, '/dev/zero', { signal: AbortSignal.timeout(30) }),
    ).rejects.toMatchObject(ABORTED);
    expect(readdirSync('/proc/self/fd').length).toBeLessThanOrEqual(before);
  });
});

describe('hashStream', () => {
  test('takes a web stream, and a generator that reuses its buffer', async () => {
    expect(await hashStream(sha256, new Blob([data]).stream())).toEqual(sha256(data));
    const buffer = new Uint8Array(3 * PIECE);
    function* chunks() {
      for (let at = 0; at < 9 * PIECE; at += buffer.length) {
        buffer.set(data.subarray(at, at + buffer.length));
        yield buffer;
      }
    }
    expect(await hashStream(blake3, chunks())).toEqual(blake3(data.subarray(0, 9 * PIECE)));
  });

  test('is aborted while its source stalls, or never pauses', async () => {
    const stalled = new PassThrough();
    await expect(
      hashStream(sha256, stalled, { signal: AbortSignal.timeout(10) }),
    ).rejects.toMatchObject(ABORTED);
    const unread = new PassThrough();
    await expect(hashStream(sha256, unread, { signal: AbortSignal.abort() })).rejects.toMatchObject(
      ABORTED,
    );
    expect([stalled.destroyed, unread.destroyed]).toEqual([true, true]);
    function* endless() {
      for (let i = 0; i < 1e9; i++) yield key;
    }
    await expect(
      hashStream(sha256, endless(), { signal: AbortSignal.timeout(10) }),
    ).rejects.toMatchObject(ABORTED);
  });

  test.each([
    ['an aborted signal', sha256, { signal: AbortSignal.abort() }, 'ABORT_ERR'],
    ['a bad option', sha256, { length: 1 }, 'ERR_HAGANE_INVALID_OPTION'],
    ['a bad hash', 'sha256', undefined, 'ERR_HAGANE_INVALID_TYPE'],
  ])('after %s, closes a stream and hears its late error', async (_, hash, options, code) => {
    for (const path of [fileOf(key), join(folder, 'missing')]) {
      const stream = createReadStream(path);
      const closed = new Promise((resolve) => stream.on('close', resolve));
      await expect(hashStream(hash, stream, options)).rejects.toMatchObject({ code });
      expect([stream.destroyed, stream.listenerCount('error')]).toEqual([true, 1]);
      await closed;
    }
  });

  test("refuses text, and passes on the source's error", async () => {
    await expect(hashStream(sha256, Readable.from(['text']))).rejects.toThrow(/no encoding set/);
    await expect(hashStream(sha256, key)).rejects.toThrow(/source must be/);
    await expect(
      hashStream(sha256, createReadStream(join(folder, 'missing'))),
    ).rejects.toMatchObject({ code: 'ENOENT' });
  });
});
