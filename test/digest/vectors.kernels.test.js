import { blake2b, blake2s, blake3, getHash, hkdf, hmac, sha1, sha256 } from 'hagane/digest';
import { expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { describeVectors, readRecords, readVectors } from '../support/vectors.js';

const SHA2 = ['SHA1', 'SHA224', 'SHA256', 'SHA384', 'SHA512', 'SHA512_256'];
const SHA3 = ['SHA3_224', 'SHA3_256', 'SHA3_384', 'SHA3_512'];
const SHAKE = ['SHAKE128', 'SHAKE256'];

const messageOf = ({ Msg, Len }) => unhex(Len === '0' ? '' : Msg);

/** One message at a time, and all of them as a batch. */
function expectRecords(hash, records, options) {
  const messages = records.map(messageOf);
  const expected = records.map((record) => (record.MD ?? record.Output).toLowerCase());
  expect(expected.length).toBeGreaterThan(5);
  expect(messages.map((message) => hex(hash(message, options)))).toEqual(expected);
  expect(hash.many(messages, options).map(hex)).toEqual(expected);
}

/** The first few checkpoints: each is a thousand hashes, chained by `next`. */
function expectMonte(name, next) {
  const records = readRecords(`hash/${name}Monte.rsp`).slice(0, 4);
  let seed = unhex(records[0].Seed);
  for (const { MD } of records) {
    let last = [seed, seed, seed];
    for (let i = 0; i < 1000; i++) last = [last[1], last[2], next(last)];
    seed = last[2];
    expect(hex(seed)).toBe(MD);
  }
}

describeVectors('public hash vectors', () => {
  test.each([...SHA2, ...SHA3, ...SHAKE])('%s, short and long', (name) => {
    const hash = getHash(name);
    const options = SHAKE.includes(name) ? { length: hash.outputLength / 2 } : undefined;
    for (const kind of ['Short', 'Long'])
      expectRecords(hash, readRecords(`hash/${name}${kind}Msg.rsp`), options);
  });

  test.each(SHA2)('%s, Monte Carlo', (name) => {
    expectMonte(name, (last) => getHash(name)(Buffer.concat(last)));
  });

  test.each(SHA3)('%s, Monte Carlo', (name) => {
    expectMonte(name, (last) => getHash(name)(last[2]));
  });

  test.each(SHAKE)('%s, variable output', (name) => {
    const records = readRecords(`hash/${name}VariableOut.rsp`);
    const outputs = records.map(({ Msg, Outputlen }) =>
      hex(getHash(name)(unhex(Msg), { length: Outputlen / 8 })),
    );
    expect(outputs).toEqual(records.map(({ Output }) => Output));
  });

  test.each([
    ['keccak256', 'Keccak256ShortMsgKAT'],
    ['keccak512', 'Keccak512ShortMsgKAT'],
    ['md5', 'md5-rfc1321'],
    ['ripemd160', 'ripemd160'],
  ])('%s', (name, file) => {
    expectRecords(
      getHash(name),
      readRecords(`hash/${file}.txt`).filter(({ Len }) => Len % 8 === 0),
    );
  });

  test.each([[blake2b], [blake2s]])('BLAKE2', (hash) => {
    const cases = JSON.parse(readVectors('hash/blake2-kat.json')).filter(
      (each) => each.hash === hash.name,
    );
    expect(cases).toHaveLength(512);
    expect(cases.map((each) => hex(hash(unhex(each.in), { key: unhex(each.key) })))).toEqual(
      cases.map(({ out }) => out),
    );
  });

  test('BLAKE3', () => {
    const { key, context_string: context, cases } = JSON.parse(readVectors('hash/blake3.json'));
    expect(cases).toHaveLength(35);
    for (const { input_len, hash, keyed_hash, derive_key } of cases) {
      const input = Uint8Array.from({ length: input_len }, (_, i) => i % 251);
      const length = hash.length / 2;
      expect(hex(blake3(input))).toBe(hash.slice(0, 64));
      expect(hex(blake3(input, { length }))).toBe(hash);
      expect(hex(blake3(input, { length, key: Buffer.from(key) }))).toBe(keyed_hash);
      expect(hex(blake3(input, { length, context }))).toBe(derive_key);
    }
  });

  test.each([
    '2202-md5',
    '2202-sha1',
    '2286-ripemd160',
    '4231-sha224',
    '4231-sha256',
    '4231-sha384',
    '4231-sha512',
  ])('HMAC, RFC %s', (name) => {
    for (const { Key, Msg, MD } of readRecords(`mac/hmac-rfc-${name}.txt`)) {
      expect(hex(hmac(getHash(name.slice(5)), unhex(Key))(unhex(Msg)))).toBe(MD);
    }
  });

  test.each([
    ['rfc-5869-sha1', sha1],
    ['rfc-5869-sha256', sha256],
    ['long-sha256', sha256],
  ])('HKDF, %s', (name, hash) => {
    for (const { IKM, salt, info, L, OKM } of readRecords(`mac/hkdf-${name}.txt`)) {
      expect(
        hex(hkdf(hash, unhex(IKM), { salt: unhex(salt), info: unhex(info), length: Number(L) })),
      ).toBe(OKM);
    }
  });
});
