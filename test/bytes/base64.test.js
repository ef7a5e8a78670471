import fc from 'fast-check';
import { base64, utf8 } from 'hagane/bytes';
import { describe, expect, test } from 'vitest';
import { detachedBytes, hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

describe('encode', () => {
  test.each([
    [utf8('Hello World'), 'SGVsbG8gV29ybGQ='],
    [[1, 2, 3], 'AQID'],
    [[1, 2, 3, 4, 5], 'AQIDBAU='],
    [['h', 'e', 'y'], 'aGV5'],
    [['n', 'i', 'm'], 'bmlt'],
    [['\xff', 0], '/wA='],
    [unhex('63f73e'), 'Y/c+'],
    [new DataView(unhex('0063f73e00').buffer, 1, 3), 'Y/c+'],
    [[], ''],
  ])('%o', (input, text) => expect(base64.encode(input)).toBe(text));

  test('text goes as UTF-8', () => {
    expect(base64.encodeText('Hello World')).toBe('SGVsbG8gV29ybGQ=');
    expect(base64.encodeText('é', { pad: false })).toBe('w6k');
  });

  test('the URL-safe alphabet keeps its padding unless told otherwise', () => {
    expect(base64.encode(unhex('63f73e'), { urlSafe: true })).toBe('Y_c-');
    expect(base64.encode(unhex('fbff'), { urlSafe: true })).toBe('-_8=');
    expect(base64.encode(unhex('fb'), { urlSafe: true })).toBe('-w==');
    expect(base64.encode(unhex('fbff'), { urlSafe: true, pad: false })).toBe('-_8');
    expect(base64.encode(unhex('fbff'), { pad: false })).toBe('+/8');
  });

  test('refuses what is not bytes', () => {
    for (const item of [256, -1, 1.5, NaN, '€', 'ab', '']) {
      expectError(() => base64.encode([0, item]), RangeError, 'OUT_OF_RANGE', /item 1/);
    }
    expectError(() => base64.encode([1n]), TypeError, 'INVALID_TYPE');
    expectError(() => base64.encode(new Array(2)), TypeError, 'INVALID_TYPE');
    expectError(() => base64.encode('text'), TypeError, 'INVALID_TYPE', /encodeText/);
    expectError(() => base64.encode(detachedBytes()), TypeError, 'DETACHED');
    expectError(() => base64.encode([], { pad: 0 }), TypeError, 'INVALID_TYPE');
    expectError(() => base64.encodeText([]), TypeError, 'INVALID_TYPE');
  });

  test('refuses a misspelt option', () => {
    expectError(() => base64.encode([], { safe: true }), TypeError, 'INVALID_OPTION', /urlSafe/);
    expectError(() => base64.encodeMime([], { width: 64 }), TypeError, 'INVALID_OPTION');
  });
});

describe('encodeMime', () => {
  test('breaks where it is told to', () => {
    const text = base64.encodeMime(utf8('Hello World'), { lineLength: 4, newline: '\n' });
    expect(text).toBe('SGVs\nbG8g\nV29y\nbGQ=');
  });

  test.each([
    [0, [0]],
    [57, [75, 1]],
    [120, [75, 75, 10]],
    [225, [75, 75, 75, 75]],
    [225 * 2048, Array(8192).fill(75)],
  ])('%i bytes', (length, lines) => {
    const bytes = seededBytes(length);
    const text = base64.encodeMime(bytes);
    expect(text.split('\r\n').map((line) => line.length)).toEqual(lines);
    expect(hex(base64.decode(text))).toBe(hex(bytes));
  });

  test('refuses a bad layout', () => {
    expectError(() => base64.encodeMime([], { lineLength: 0 }), RangeError, 'OUT_OF_RANGE');
    expectError(() => base64.encodeMime([], { newline: 10 }), TypeError, 'INVALID_TYPE');
    const tooLong = { lineLength: 1, newline: ' '.repeat(1e6) };
    expectError(() => base64.encodeMime(seededBytes(1000), tooLong), RangeError, 'OUT_OF_RANGE');
  });
});

/** The rules again, as a grammar. */
function modelDecode(text) {
  const packed = text.replace(/^\ufeff/, '').replace(/[ \t-\r]/g, '');
  if (!/^([\w+/-]{4})*([\w+/-]{2}={0,2}|[\w+/-]{3}=?)?$/.test(packed)) return 'refused';
  return hex(Buffer.from(packed, 'base64'));
}

function outcome(text) {
  try {
    return hex(base64.decode(text));
  } catch (error) {
    if (error.code !== 'ERR_HAGANE_INVALID_BASE64') throw error;
    return 'refused';
  }
}

describe('decode', () => {
  test.each([
    'SGVsbG8gV29ybGQ=',
    'SGVsbG8gV29ybGQ',
    '   SGVsbG8gV29ybGQ=',
    'SGVs\nbG8g\nV29y\nbGQ=',
    'S GV\tsbG8gV29ybG\r\nQ =\n',
    '\ufeffSGVsbG8g\r\nV29ybGQ=\r\n',
  ])('%j', (text) => expect(base64.decode(text)).toStrictEqual(utf8('Hello World')));

  test('takes mixed alphabets, spare bits and nothing at all', () => {
    expect(hex(base64.decode('Y_c+Y/c-'))).toBe('63f73e63f73e');
    expect(hex(base64.decode('QR=='))).toBe('41');
    expect(hex(base64.decode(' \n'))).toBe('');
  });

  test.each([
    ['SGV*bG8=', 3, /base64 character; got "\*"/],
    ['SG\nV\u0141', 4, /U\+0141/],
    ['SGVs\u00a0', 4, /U\+00A0/],
    ['SG😀', 2, /U\+1F600/],
    ['\ufeffSG\ufeffVs', 3, /U\+FEFF/],
    ['SGVsb', 4, /at least two characters/],
    ['SGVsb=\n', 4, /at least two characters/],
    ['QQ==QQ==', 2, /padding only at the end/],
    ['QQ===', 4, /no more padding/],
    ['QUI==', 4, /no more padding/],
    ['SGVs=', 4, /no more padding/],
    ['=', 0, /no more padding/],
  ])('refuses %j at %i', (text, position, message) => {
    const error = expectError(() => base64.decode(text), TypeError, 'INVALID_BASE64', message);
    expect(error.position).toBe(position);
    expect(error.message).toContain(`position ${position}`);
  });

  // The fast path infers validity from how much Buffer wrote, so every way to fool it is tried.
  test('agrees with the grammar on every short string', () => {
    const disagreements = [];
    const visit = (text) => {
      if (outcome(text) !== modelDecode(text)) disagreements.push(text);
      if (text.length < 7) for (const next of 'Q=\n\0') visit(text + next);
    };
    visit('');
    expect(disagreements).toEqual([]);
  });

  test('agrees with the grammar on every character, in short and long text', () => {
    const disagreements = [];
    for (const length of [10, 11, 12, 301]) {
      const clean = base64.encode(seededBytes(length));
      for (let code = 0; code < 0x180; code++) {
        for (const at of [0, 5, clean.length - 3, clean.length - 1, clean.length]) {
          for (const replaced of [0, 1]) {
            const text =
              clean.slice(0, at) + String.fromCharCode(code) + clean.slice(at + replaced);
            if (outcome(text) !== modelDecode(text)) disagreements.push(text);
          }
        }
      }
    }
    expect(disagreements).toEqual([]);
  });

  test('reads whatever encodeMime writes, into memory of its own', () => {
    const layouts = fc.record({
      urlSafe: fc.boolean(),
      pad: fc.boolean(),
      lineLength: fc.integer({ min: 1, max: 9000 }),
      newline: fc.constantFrom('\r\n', '\n', ' \t', '\v\f'),
    });
    const property = fc.property(fc.nat(6000), layouts, (length, layout) => {
      const bytes = seededBytes(length);
      const decoded = base64.decode(base64.encodeMime(bytes, layout));
      expect(hex(decoded)).toBe(hex(bytes));
      expect([decoded.constructor, decoded.buffer.byteLength]).toEqual([Uint8Array, length]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('the table has both alphabets, and changing it changes nothing', () => {
    const table = base64.decodeTable;
    expect(table).toHaveLength(256);
    expect([...'Aa0+-/_= '].map((c) => table[c.charCodeAt(0)])).toEqual([
      0, 26, 52, 62, 62, 63, 63, 255, 255,
    ]);
    expect(table.filter((value) => value !== 255)).toHaveLength(66);
    table[0x2a] = 0;
    expectError(() => base64.decode('AA*A'), TypeError, 'INVALID_BASE64', /position 2/);
    table[0x2a] = 255;
  });
});
