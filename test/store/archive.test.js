// What both drivers must do alike, checked against a sorted array.
import fc from 'fast-check';
import { utf8 } from 'hagane/bytes';
import { Envelope } from 'hagane/waku';
import { expect, test } from 'vitest';
import { footprint } from '../../dist/node/store/archive.js';
import { readPage } from '../../dist/node/store/paging.js';
import { rowOf } from '../../dist/node/store/row.js';
import { forEachDriver, hashesOf, openAt, readAll, runSql } from './support.js';

const epoch = 1_800_000_000_000_000_001n;
const pubsubTopics = [
  '/waku/2/rs/0/0',
  '/waku/2/rs/0/1',
  "'; DROP TABLE messages; --",
  'a\0b',
  'a',
  '%',
];
const contentTopics = [
  '/a/1/b/c',
  '/A/1/b/c',
  '/a/1/b/c\0',
  "$1 ? :limit ' \\",
  '鋼'.repeat(5000),
  '_',
];
const unbounded = { oldest: 0n, maxMessages: 2 ** 53 - 1, maxBytes: 2 ** 53 - 1 };

function make(i, { at = i, size = 0, pubsub = 0, content = 0 } = {}) {
  return new Envelope(pubsubTopics[pubsub], {
    payload: utf8(String(i).padEnd(size)),
    contentTopic: contentTopics[content],
    timestamp: epoch + BigInt(at),
  });
}

const many = (count, optionsOf) => Array.from({ length: count }, (_, i) => make(i, optionsOf?.(i)));
const inOrder = (a, b) =>
  Number(a.message.timestamp - b.message.timestamp) || Buffer.compare(a.hash, b.hash);

function expected(sorted, query) {
  const { pubsubTopic, contentTopics: wanted, hashes, timeStart, timeEnd, forward } = query;
  const at = sorted.findIndex(({ hash }) => hash === query.cursor);
  const beyond = at < 0 ? sorted : forward ? sorted.slice(at + 1) : sorted.slice(0, at);
  return beyond.filter(
    ({ hash, message, pubsubTopic: topic }) =>
      (!pubsubTopic || topic === pubsubTopic) &&
      (!wanted?.length || wanted.includes(message.contentTopic)) &&
      (!hashes?.length || hashes.includes(hash)) &&
      (timeStart === undefined || message.timestamp >= timeStart) &&
      (timeEnd === undefined || message.timestamp < timeEnd),
  );
}

forEachDriver((newUrl) => {
  async function filled(envelopes) {
    const url = await newUrl();
    const archive = await openAt(url);
    await archive.insert(envelopes.map(rowOf));
    const ask = (query) => readPage(archive, query);
    return { url, archive, ask, all: async (query = {}) => hashesOf(await readAll(ask, query)) };
  }

  test('every kind of query pages through exactly its messages, in order', async () => {
    const options = (i) => ({ at: (i * 7) % 11, pubsub: i % 5, content: (i >> 2) % 5 });
    const envelopes = many(150, options);
    const { ask } = await filled(envelopes);
    const sorted = envelopes.toSorted(inOrder);
    const hash = fc.constantFrom(...envelopes.map((each) => each.hash));
    const time = fc.oneof(
      { weight: 5, arbitrary: fc.bigInt(epoch - 1n, epoch + 12n) },
      { weight: 1, arbitrary: fc.constantFrom(-(2n ** 63n), 0n, 2n ** 63n - 1n) },
    );
    const sometimes = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
    const queries = fc.record({
      pubsubTopic: sometimes(fc.constantFrom('', ...pubsubTopics)),
      contentTopics: sometimes(fc.array(fc.constantFrom(...contentTopics), { maxLength: 10 })),
      hashes: sometimes(sometimes(fc.array(hash, { maxLength: 150, size: 'max' }))),
      timeStart: sometimes(time),
      timeEnd: sometimes(time),
      cursor: sometimes(hash),
      forward: fc.boolean(),
      includeData: fc.boolean(),
      limit: fc.integer({ min: 3, max: 40 }),
    });
    const property = fc.asyncProperty(queries, async (query) => {
      const [entries, wanted] = [await readAll(ask, query), expected(sorted, query)];
      expect(hashesOf(entries)).toEqual(hashesOf(wanted));
      const data = entries.flatMap((entry) => entry.envelope ?? []);
      expect(hashesOf(data)).toEqual(query.includeData ? hashesOf(wanted) : []);
    });
    await fc.assert(property, { numRuns: 300 });
  });

  test('a page has 20 entries, at most 100, and a cursor only if more remain', async () => {
    const envelopes = many(120);
    const { ask } = await filled(envelopes);
    for (const [limit, length] of [
      [undefined, 20],
      [0, 20],
      [1, 1],
      [101, 100],
      [2 ** 64, 100],
    ]) {
      expect((await ask({ limit })).entries.length).toBe(length);
    }
    const newest = await ask({ forward: false });
    expect(hashesOf(newest.entries)).toEqual(hashesOf(envelopes.slice(100)));
    expect(newest.cursor).toEqual(newest.entries[0].hash);
    expect(await ask({ cursor: envelopes[99].hash })).not.toHaveProperty('cursor');
    expect(await ask({ cursor: envelopes[119].hash })).toEqual({ entries: [] });
    await expect(ask({ cursor: new Uint8Array(32) })).rejects.toMatchObject({ status: 400 });
  });

  test.each([true, false])('long messages make short pages (forward: %s)', async (forward) => {
    const envelopes = many(4, () => ({ size: 1_500_000 }));
    const { ask, all } = await filled(envelopes);
    expect((await ask({ forward })).entries.length).toBe(2);
    expect((await ask({ forward, includeData: false })).entries.length).toBe(4);
    expect(await all({ forward })).toEqual(hashesOf(envelopes));
  });

  test.each([true, false])('writes between pages disturb none (forward: %s)', async (forward) => {
    const envelopes = many(200, (i) => ({ at: i % 3 }));
    const { archive, ask } = await filled(envelopes);
    let next = envelopes.length;
    async function askWhileWriting(query) {
      const late = [0, 1, 2].map((at) => rowOf(make(next++, { at })));
      return (await Promise.all([ask(query), archive.insert(late)]))[0];
    }
    const entries = await readAll(askWhileWriting, { forward, limit: 10 });
    const found = hashesOf(entries);
    expect(new Set(found).size).toBe(found.length);
    expect(found).toEqual(hashesOf(entries.map((entry) => entry.envelope).sort(inOrder)));
    expect(found).toEqual(expect.arrayContaining(hashesOf(envelopes)));
  });

  test('a duplicate counts once, and totals follow rows that are deleted by hand', async () => {
    const [a, b] = many(2, (i) => ({ size: 10 * i }));
    const { url, archive } = await filled([a, a]);
    await archive.insert([b, a, b].map(rowOf));
    expect(await archive.totals()).toEqual({ messages: 2, bytes: a.bytes.length + b.bytes.length });
    const table = url.startsWith('sqlite') ? 'messages' : 'hagane_messages';
    await runSql(url, `DELETE FROM ${table} WHERE timestamp = ${epoch}`);
    expect(await archive.totals()).toEqual({ messages: 1, bytes: b.bytes.length });
  });

  test('each bound deletes the oldest messages, in steps, and no more than it must', async () => {
    const envelopes = many(2500, () => ({ size: 10 }));
    const { archive, all } = await filled(envelopes.toReversed());
    async function countsAfterEachStep(bounds) {
      const counts = [];
      while (counts.length < 10) {
        const before = await archive.totals();
        const deleted = await archive.prune({ ...unbounded, ...bounds });
        const { messages, bytes } = await archive.totals();
        expect(deleted).toEqual({
          messages: before.messages - messages,
          bytes: before.bytes - bytes,
        });
        if (deleted.messages === 0) break;
        counts.push(messages);
      }
      return counts;
    }
    const sizeOf = (messages) =>
      footprint({ messages, bytes: messages * envelopes[0].bytes.length });
    expect(await countsAfterEachStep({})).toEqual([]);
    expect(await countsAfterEachStep({ oldest: epoch + 1200n })).toEqual([1500, 1300]);
    expect(await countsAfterEachStep({ maxMessages: 200 })).toEqual([300, 200]);
    expect(await countsAfterEachStep({ maxBytes: sizeOf(150) })).toEqual([150]);
    expect(await countsAfterEachStep({ maxBytes: sizeOf(150) - 1 })).toEqual([149]);
    expect(await all()).toEqual(hashesOf(envelopes.slice(-149)));
  });
});
