// The glue checks everything that it relies on, whoever calls it.
import { expect, test } from 'vitest';
import { nativeAead, request } from '../../dist/native/aead.js';
import { expectError } from '../support/errors.js';

const { prepare, cryptShort, cryptLong, cryptAsync, aesCtr, aes256gcm } = nativeAead;
const state = new ArrayBuffer(aes256gcm.stateSize);
const bytes = (length) => new Uint8Array(length);
const outOfRange = (call) => expectError(call, RangeError, 'OUT_OF_RANGE');
const wrongType = (call) => expectError(call, TypeError, 'INVALID_TYPE');

function ask({ id = aes256gcm.id, opening = 0, aadLength = 0, textLength = 0 } = {}) {
  request.fields.set([id, opening, aadLength, textLength]);
}

test.each([prepare, cryptShort, cryptLong, cryptAsync])('%o checks the state', (call) => {
  ask();
  wrongType(() => call());
  wrongType(() => call(new SharedArrayBuffer(state.byteLength), 0));
  outOfRange(() => call(state, 8));
  outOfRange(() => call(new ArrayBuffer(2000), 4));
  ask({ id: 4 });
  outOfRange(() => call(state, 0));
});

test('a short message must fit the scratch area', () => {
  const most = { aadLength: request.aad.length, textLength: request.text.length - 16 };
  ask(most);
  expect(cryptShort(state, 0)).toBe(true);
  for (const field of Object.keys(most)) {
    for (const value of [most[field] + 1, 2 ** 32 - 1]) {
      ask({ ...most, [field]: value });
      outOfRange(() => cryptShort(state, 0));
    }
  }
});

test('a long message checks its arrays', () => {
  const memory = bytes(100);
  ask();
  outOfRange(() => cryptLong(state, 0, bytes(115), memory));
  wrongType(() => cryptLong(state, 0, new Uint16Array(200), memory));
  wrongType(() => cryptLong(state, 0, bytes(116), 'text'));
  const overlap = () => cryptLong(state, 0, memory.subarray(1), memory.subarray(0, 50));
  expectError(overlap, RangeError, 'OVERLAP');
  ask({ aadLength: request.aad.length + 1 });
  wrongType(() => cryptLong(state, 0, bytes(116), memory));
  wrongType(() => cryptAsync(state, 0, memory));
  ask({ opening: 1 });
  outOfRange(() => cryptLong(state, 0, memory, bytes(15)));
  outOfRange(() => cryptLong(state, 0, bytes(83), memory));
  outOfRange(() => cryptAsync(state, 0, bytes(15), memory));
});

test('AES-CTR checks its key and counter', () => {
  outOfRange(() => aesCtr(bytes(1), bytes(24), bytes(16)));
  outOfRange(() => aesCtr(bytes(1), bytes(16), bytes(12)));
  wrongType(() => aesCtr(bytes(1), bytes(16)));
});
