// Every scenario runs against node:crypto and hagane/crypto, and must end the same way.
import * as node from 'node:crypto';
import { once } from 'node:events';
import { Readable, Transform } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import * as ours from 'hagane/crypto';
import { blake3, hmac, keccak256 } from 'hagane/digest';
import { describe, expect, test } from 'vitest';
import { detachedBytes, hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const data = Buffer.from(seededBytes(3000));

async function outcome(scenario, crypto) {
  try {
    return { value: await scenario(crypto) };
  } catch ({ name, code, message }) {
    return { name, code, message };
  }
}

async function expectSame(scenario) {
  expect(await outcome(scenario, ours)).toStrictEqual(await outcome(scenario, node));
}

test.each([
  ...node.getHashes(),
  'SHA256',
  'Sha-512',
  'SHA-1',
  'sha3_256',
  'blake2b',
  'nope',
  '',
  5,
  undefined,
])('the name %s', async (name) => {
  await expectSame((crypto) => crypto.createHash(name).update(data).digest());
  await expectSame((crypto) => crypto.createHmac(name, 'key').update(data).digest('hex'));
  await expectSame((crypto) => crypto.hash(name, data));
});

const makers = {
  hash: (crypto, options) => crypto.createHash('sha256', options),
  hmac: (crypto, options) => crypto.createHmac('sha256', 'key', options),
};
const ENCODINGS = [
  undefined,
  null,
  '',
  'utf8',
  'UTF-8',
  'hex',
  'HEX',
  'base64',
  'base64url',
  'latin1',
  'binary',
  'ascii',
  'utf16le',
  'buffer',
  'BUFFER',
  'nope',
  5,
  new String('hex'),
];

describe.each(Object.entries(makers))('%s', (_, make) => {
  test.each(ENCODINGS)('the encoding %s', async (encoding) => {
    for (const input of ['', 'c0ffee', 'abc', 'zz12', 'héllo 鋼 \ud800', 'aGk=', data]) {
      await expectSame((crypto) => make(crypto).update(input, encoding).digest());
    }
    await expectSame((crypto) => make(crypto).digest(encoding));
    await expectSame((crypto) => {
      const hash = make(crypto);
      hash.digest();
      return hash.digest(encoding);
    });
  });

  test('any view, and nothing else', async () => {
    const views = [new DataView(data.buffer, 3, 9), new Uint32Array(data.buffer, 4, 100)];
    for (const input of [...views, data.buffer, undefined, null, 5, [1], {}]) {
      await expectSame((crypto) => make(crypto).update(input).digest());
    }
  });

  test.each(['digest', 'update', 'copy'])('%s after digest', async (method) => {
    await expectSame((crypto) => {
      const hash = make(crypto);
      hash.digest();
      return [hash[method]?.('hex'), method === 'digest' && hash.digest()];
    });
  });

  test('as a stream', async () => {
    expect(make(ours)).toBeInstanceOf(Transform);
    await expectSame((crypto) => buffer(Readable.from([data, 'héllo']).pipe(make(crypto))));
    await expectSame((crypto) => text(make(crypto).setEncoding('hex').end('c0ffee', 'hex')));
    await expectSame((crypto) => make(crypto).update('a').end('b').read());
    for (const options of [{ highWaterMark: 5 }, Object.create({ highWaterMark: 5 }), null, 5])
      await expectSame((crypto) => make(crypto, options).writableHighWaterMark);
    await expectSame(async (crypto) => {
      const hash = make(crypto);
      await pipeline(Readable.from([data]), hash);
      return hash.digest('hex');
    });
    await expectSame(async (crypto) => {
      const hash = make(crypto);
      const readable = once(hash, 'readable');
      hash.end(data);
      await readable;
      return hash.read();
    });
  });

  // Node 20 aborts the process here.
  test('a chunk that cannot be decoded ends the stream with an error', async () => {
    const hash = make(ours);
    hash.write('abc', 'hex');
    await expect(buffer(hash)).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_VALUE' });
  });
});

test('copy', async () => {
  await expectSame((crypto) => {
    const hash = crypto.createHash('sha3-256').update('one');
    return [
      hash.copy().update('two').digest(),
      hash.copy().digest(),
      hash.update('three').digest(),
    ];
  });
});

test.each([0, 1, 16, 32, 500, -1, 1.5, '8', null])(
  'an outputLength of %s',
  async (outputLength) => {
    for (const name of ['shake128', 'shake256', 'sha256', 'blake2b512']) {
      await expectSame((crypto) =>
        crypto.createHash(name, { outputLength }).update(data).digest('hex'),
      );
      await expectSame((crypto) =>
        crypto.createHash(name).update(data).copy({ outputLength }).digest(),
      );
      await expectSame((crypto) => crypto.createHash(name, { outputLength }).copy().digest());
    }
  },
);

const cryptoKey = await node.subtle.importKey(
  'raw',
  data,
  { name: 'HMAC', hash: 'SHA-256' },
  true,
  ['sign'],
);

test('HMAC keys', async () => {
  const { publicKey } = node.generateKeyPairSync('ed25519');
  const verifying = await node.subtle.generateKey('Ed25519', true, ['sign', 'verify']);
  for (const key of [
    '',
    'héllo',
    data,
    data.buffer,
    new DataView(data.buffer, 1, 5),
    node.createSecretKey(data),
    cryptoKey,
    publicKey,
    verifying.publicKey,
    5,
    null,
  ]) {
    await expectSame((crypto) => crypto.createHmac('sha512', key).update(data).digest());
  }
  for (const encoding of ENCODINGS) {
    for (const key of ['c0ffee', 'abc', data])
      await expectSame((crypto) => crypto.createHmac('sha1', key, { encoding }).digest());
  }
});

test('hash()', async () => {
  for (const encoding of ENCODINGS)
    await expectSame((crypto) => crypto.hash('sha1', 'héllo', encoding));
  for (const input of [data.buffer, null, new Float32Array(3)])
    await expectSame((crypto) => crypto.hash('md5', input));
});

test("adds the algorithms that Node lacks to Node's own", () => {
  expect(ours.getHashes()).toEqual(
    [...node.getHashes(), 'blake3', 'keccak256', 'keccak512'].sort(),
  );
  expect(ours.hash('keccak256', data)).toBe(hex(keccak256(data)));
  expect(ours.createHash('blake3', { outputLength: 99 }).update(data).digest('hex')).toBe(
    hex(blake3(data, { length: 99 })),
  );
  expect(ours.createHmac('keccak256', data).digest('hex')).toBe(
    hex(hmac(keccak256, data).text('')),
  );
});

test('those algorithms take every argument that the others take', () => {
  const mac = (key, options) => ours.createHmac('blake3', key, options).digest('hex');
  expect(mac(cryptoKey)).toBe(mac(data));
  for (const encoding of [null, '', 'buffer']) expect(mac('key', { encoding })).toBe(mac('key'));
  expect(hex(ours.hash('blake3', data, 'BUFFER'))).toBe(hex(blake3(data)));
});

test.each(['hex', 'base64', 'latin1', 'utf-8'])(
  "%s text stays out of Buffer's pool",
  (encoding) => {
    const secret = Buffer.alloc(24, `secret as ${encoding}`);
    const encoded = secret.toString(encoding);
    for (const call of [
      () => ours.createHmac('sha256', encoded, { encoding }),
      () => makers.hash(ours).update(encoded, encoding),
      () => makers.hmac(ours).update(encoded, encoding),
      () => makers.hash(ours).write(encoded, encoding),
    ]) {
      const pools = [Buffer.allocUnsafe(1).buffer];
      call();
      pools.push(Buffer.allocUnsafe(1).buffer);
      expect(pools.some((pool) => Buffer.from(pool).includes(secret))).toBe(false);
    }
  },
);

test('serves the common names itself, and refuses a detached buffer', () => {
  for (const make of Object.values(makers))
    expectError(() => make(ours).update(detachedBytes()), TypeError, 'DETACHED');
});

test('an encoding that has no text is refused, and the hash goes on', () => {
  const opaque = Object.create(null);
  const hash = ours.createHash('sha256').update('abc');
  expect(() => hash.update('abc', opaque)).toThrow(/^encoding must be a string/);
  expect(() => hash.digest(opaque)).toThrow(/^encoding must be a string/);
  expect(hash.digest('hex')).toBe(node.hash('sha256', 'abc'));
});

test('an outputLength of -0, on which Node aborts, counts as 0', () => {
  const options = { outputLength: -0 };
  expect(ours.createHash('shake128', options).digest('hex')).toBe('');
  expect(ours.createHash('shake256').copy(options).digest('hex')).toBe('');
  for (const name of ['sha256', 'sha512-224'])
    expect(() => ours.createHash(name, options)).toThrow(/not XOF or invalid length/);
});
