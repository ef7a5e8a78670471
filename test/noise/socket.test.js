import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Handshake, secureSocket } from 'hagane/noise';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { seededBytes } from '../support/bytes.js';
import { run } from '../support/process.js';
import { flipped, optionsFor, staticKeys } from './parties.js';

const patient = { timeout: 60_000, interval: 2 };
const failsWith = (promise, code) =>
  expect(promise).rejects.toMatchObject({ code: `ERR_HAGANE_${code}` });
const closed = (stream) => vi.waitUntil(() => stream.closed, patient);
/** Unlike `buffer`, it leaves the other direction open. */
const readAll = (stream) => buffer(stream.iterator({ destroyOnReturn: false }));

async function tcpPair() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = connect(server.address().port, '127.0.0.1');
  const [accepted] = await once(server, 'connection');
  server.close();
  onTestFinished(() => [client, accepted].forEach((end) => end.on('error', () => {}).destroy()));
  return [client, accepted];
}

/** Two ends that hand each other the very chunks they are given, in pieces of at most `piece`. */
function memoryPair(piece = Infinity) {
  const waiting = [];
  const ends = [0, 1].map(
    (side) =>
      new Duplex({
        read: () => waiting[1 - side]?.(),
        write(chunk, _, callback) {
          let room;
          for (let at = 0; at < chunk.length; at += piece) {
            room = ends[1 - side].push(chunk.subarray(at, at + piece));
          }
          if (room) return callback();
          waiting[side] = () => {
            waiting[side] = undefined;
            callback();
          };
        },
        final: (callback) => callback(void ends[1 - side].push(null)),
      }),
  );
  return ends;
}

function secureBoth(ends, pattern = 'XX', extras = []) {
  const options = optionsFor(pattern);
  return ends.map((end, i) =>
    secureSocket(end, { handshakeTimeout: 60_000, ...options[i], ...extras[i] }),
  );
}

const framed = (message) =>
  Buffer.concat([Buffer.of(message.length >> 8, message.length), message]);

async function readFrame(stream) {
  const readBytes = (length) => vi.waitUntil(() => stream.read(length), patient);
  return readBytes((await readBytes(2)).readUInt16BE());
}

/** A secure socket whose other party is written by hand, from the documented format. */
async function againstManualPeer(makePair = memoryPair, early) {
  const [raw, transport] = await makePair();
  const [ours, theirs] = optionsFor('XX');
  const pending = secureSocket(transport, { ...theirs, handshakeTimeout: 60_000 });
  const handshake = new Handshake(ours);
  raw.write(framed(handshake.writeMessage()));
  handshake.readMessage(await readFrame(raw));
  const last = framed(handshake.writeMessage());
  const { send, receive } = handshake.split();
  const seal = (text) => framed(send.encrypt(Buffer.from(text)));
  raw.write(early ? Buffer.concat([last, ...early.map(seal)]) : last);
  const open = async () => Buffer.from(receive.decrypt(await readFrame(raw)));
  return { socket: await pending, transport, raw, seal, open };
}

describe.each([
  ['TCP', tcpPair],
  ['a stream in memory', memoryPair],
])('over %s', (_, makePair) => {
  test('writes of any size arrive in both directions, and everything closes', async () => {
    const ends = await makePair();
    const sockets = await Promise.all(secureBoth(ends));
    const sizes = [0, 1, 0, 300, 300, 65518, 65519, 65520, 7, 131038, 3_000_000, 1];
    const chunks = sizes.map((size, seed) => seededBytes(size, seed));
    const received = sockets.map(readAll);
    for (const chunk of chunks) sockets[0].write(chunk);
    sockets[0].end();
    for (const chunk of chunks) await new Promise((resolve) => sockets[1].write(chunk, resolve));
    sockets[1].end();
    for (const bytes of await Promise.all(received))
      expect(bytes.equals(Buffer.concat(chunks))).toBe(true);
    await Promise.all(sockets.map((socket) => finished(socket)));
    await Promise.all(ends.map(closed));
  });

  test('one direction goes on after the other has ended', async () => {
    const [client, server] = await Promise.all(secureBoth(await makePair()));
    client.end('question');
    expect(String(await readAll(server))).toBe('question');
    server.end('answer');
    expect(String(await readAll(client))).toBe('answer');
  });

  test('a side that only writes closes without reading', async () => {
    const ends = await makePair();
    const [client, server] = await Promise.all(secureBoth(ends));
    client.end('report');
    server.end().resume();
    await Promise.all(ends.map(closed));
    await nextTurn();
    expect(client.closed).toBe(true);
  });

  test('a reader that stalls holds the writer back, and loses nothing', async () => {
    const [writer, reader] = await Promise.all(secureBoth(await makePair()));
    const count = 512;
    const chunkAt = (i) => Buffer.alloc(65536, i);
    for (let i = 0; i < count; i++) writer.write(chunkAt(i));
    writer.end();
    await vi.waitUntil(() => reader.readableLength >= reader.readableHighWaterMark, patient);
    for (let turn = 0; turn < 200; turn++) await nextTurn();
    expect(reader.readableLength).toBeLessThan(2 ** 20);
    expect(writer.writableLength).toBeGreaterThan(0);

    // Other writes must not disturb the one that waits.
    const reply = Buffer.from(seededBytes(2 ** 20));
    reader.end(reply);
    expect((await readAll(writer)).equals(reply)).toBe(true);
    const expected = Buffer.concat(Array.from({ length: count }, (_, i) => chunkAt(i)));
    expect((await readAll(reader)).equals(expected)).toBe(true);
  });

  test('the wire has the documented format', async () => {
    const { socket, raw, seal, open } = await againstManualPeer(makePair, ['ear', 'ly']);
    socket.write('');
    socket.end(Buffer.alloc(65520));
    const lengths = [(await open()).length, (await open()).length, (await open()).length];
    expect(lengths).toEqual([65519, 1, 0]);
    raw.write(Buffer.concat([seal(''), Buffer.from('ignored')]));
    expect(String(await readAll(socket))).toBe('early');
  });

  test('a party that hangs up after its end message has ended cleanly', async () => {
    const { socket, raw, seal, open } = await againstManualPeer(makePair);
    raw.allowHalfOpen = true;
    raw.end(Buffer.concat([seal('bye'), seal('')]));
    expect(String(await readAll(socket))).toBe('bye');
    socket.end('still open');
    expect(String(await open())).toBe('still open');
    await finished(socket);
  });

  test.each([
    ['ends between messages', () => Buffer.alloc(0), 'NOISE_TRUNCATED'],
    ['ends within a length', (seal) => seal('lost').subarray(0, 1), 'NOISE_TRUNCATED'],
    ['ends within the end message', (seal) => seal('').subarray(0, 17), 'NOISE_TRUNCATED'],
    ['changes a message', (seal) => flipped(seal('lost'), 3), 'AUTH'],
    ['drops a message', (seal) => [seal('lost'), seal('')][1], 'AUTH'],
    ['forges an end message', () => framed(Buffer.alloc(16)), 'AUTH'],
    ['sends a frame without a tag', () => Buffer.alloc(2), 'NOISE_SHORT_MESSAGE'],
  ])('a connection that %s gives its intact data, then an error', async (_, damage, code) => {
    const { socket, transport, raw, seal } = await againstManualPeer(makePair);
    raw.end(Buffer.concat([seal('intact'), damage(seal)]));
    await closed(transport);
    let text = '';
    socket.on('data', (chunk) => (text += chunk)).on('end', () => (text += ' and a clean end'));
    await failsWith(finished(socket), code);
    expect(text).toBe('intact');
  });
});

test('messages may arrive a byte at a time', async () => {
  const [client, server] = await Promise.all(secureBoth(memoryPair(1)));
  client.end(seededBytes(1000));
  expect(new Uint8Array(await readAll(server))).toEqual(seededBytes(1000));
});

test("the connection's chunks stay as they were", async () => {
  const { socket, raw, seal } = await againstManualPeer();
  const chunk = Buffer.concat([seal('secret'), seal('')]);
  const before = Buffer.from(chunk);
  raw.write(chunk);
  await readAll(socket);
  expect(chunk).toEqual(before);
});

test('a reader that waits for more than is left learns of the cut', async () => {
  const { socket, raw, seal } = await againstManualPeer();
  socket.on('readable', () => socket.read(100));
  raw.write(seal('short'));
  await once(socket, 'readable');
  raw.end();
  await failsWith(finished(socket), 'NOISE_TRUNCATED');
});

test("the connection's own error comes through, to a blocked writer too", async () => {
  const { socket, transport } = await againstManualPeer();
  socket.write(Buffer.alloc(2 ** 20));
  const reset = new Error('reset');
  transport.destroy(reset);
  await expect(finished(socket)).rejects.toBe(reset);
});

test('a party that never hangs up is dropped 30 seconds after both ends', async () => {
  const { socket, transport, raw, seal } = await againstManualPeer();
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  raw.write(seal(''));
  await finished(socket.end().resume());
  vi.advanceTimersByTime(29_999);
  expect([transport.writableEnded, transport.destroyed]).toEqual([true, false]);
  vi.advanceTimersByTime(1);
  expect(transport.destroyed).toBe(true);
});

test('destroying a socket is an error for the other party', async () => {
  const [client, server] = await Promise.all(secureBoth(await tcpPair()));
  client.clear();
  await failsWith(readAll(server), 'NOISE_TRUNCATED');
});

describe('the handshake', () => {
  test.each(['NN', 'IK', 'X1X1', 'KKpsk2'])(
    '%s names the same channel on both sides',
    async (pattern) => {
      const [client, server] = await Promise.all(secureBoth(memoryPair(), pattern));
      expect(client.handshakeHash).toEqual(server.handshakeHash);
      expect(server.remoteStatic).toEqual(pattern === 'NN' ? undefined : staticKeys[0].publicKey);
    },
  );

  test('waits for verify, and keeps the data that comes meanwhile', async () => {
    let approve;
    const verify = vi.fn(() => new Promise((resolve) => (approve = resolve)));
    const [client, server] = secureBoth(memoryPair(), 'XX', [{}, { verify }]);
    await new Promise((resolve) => client.then((socket) => socket.end('early', resolve)));
    await vi.waitUntil(() => approve, patient);
    expect(await Promise.race([server, nextTurn('waiting')])).toBe('waiting');
    approve(true);
    expect(String(await readAll(await server))).toBe('early');
    expect(verify.mock.calls).toEqual([[staticKeys[0].publicKey]]);
  });

  test.each([false, undefined, 'yes'])(
    'keeps our own key back when verify gives %s',
    async (verdict) => {
      const verify = vi.fn(() => true);
      const [client, server] = secureBoth(await tcpPair(), 'XX', [
        { verify: () => verdict },
        { verify },
      ]);
      await Promise.all([
        failsWith(client, 'NOISE_REJECTED_KEY'),
        failsWith(server, 'NOISE_TRUNCATED'),
      ]);
      expect(verify).not.toHaveBeenCalled();
    },
  );

  test('asks verify about a key that was known beforehand, and passes its error on', async () => {
    const [end] = memoryPair();
    const refusal = new Error('revoked');
    const verify = () => Promise.reject(refusal);
    await expect(secureSocket(end, { ...optionsFor('IK')[0], verify })).rejects.toBe(refusal);
    expect(end.destroyed).toBe(true);
  });

  test.each([
    ['a silent party', 'XX', {}],
    ['a verify that hangs', 'KK', { verify: () => new Promise(() => {}) }],
  ])('times out on %s', async (_, pattern, extra) => {
    const [end] = memoryPair();
    const options = { ...optionsFor(pattern)[1], ...extra, handshakeTimeout: 5 };
    await failsWith(secureSocket(end, options), 'NOISE_TIMEOUT');
    expect(end.destroyed).toBe(true);
  });

  test('refuses another protocol at once', async () => {
    const [raw, end] = memoryPair();
    raw.write('GET / HTTP/1.1\r\n');
    await failsWith(secureSocket(end, optionsFor('XX')[1]), 'NOISE_LONG_MESSAGE');
  });

  test('refuses a connection that is gone, or that gives text', async () => {
    await failsWith(
      secureSocket(memoryPair()[0].destroy(), optionsFor('XX')[0]),
      'NOISE_TRUNCATED',
    );
    const [raw, end] = memoryPair();
    raw.write('\0 ');
    await failsWith(secureSocket(end.setEncoding('utf8'), optionsFor('XX')[1]), 'INVALID_TYPE');
  });

  test.each([
    ['XX', { staticKey: undefined }, 'NOISE_MISSING_KEY'],
    ['XX', { handshakeTimeout: 2 ** 31 }, 'OUT_OF_RANGE'],
    ['XX', { verify: true }, 'INVALID_TYPE'],
    ['XX', { verifyKey: () => true }, 'INVALID_OPTION'],
    ['XN', { verify: () => true }, 'NOISE_UNUSED_KEY'],
    ['X', {}, 'NOISE_PROTOCOL'],
  ])('%s with %o leaves the connection untouched', async (pattern, extra, code) => {
    const [end] = memoryPair();
    await failsWith(secureSocket(end, { ...optionsFor(pattern)[0], ...extra }), code);
    expect([end.destroyed, end.listenerCount('data')]).toEqual([false, 0]);
  });

  test('needs a Duplex', () => failsWith(secureSocket({}, optionsFor('XX')[0]), 'INVALID_TYPE'));
});

test('the echo example runs', () => {
  const printed = run(process.execPath, ['examples/noise-echo.js', 'hello', 'there']);
  expect(printed).toContain('echo: hello there\n');
});
