// The glue's own checks, with no TypeScript in front of them.
import { expect, test } from 'vitest';
import { scratch } from '../../dist/native/addon.js';
import { nativeHash as native } from '../../dist/native/hash.js';
import { detachedBytes, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const algorithm = (name) => native.algorithms.find((each) => each.name === name);
const shared = (length) => new Uint8Array(new SharedArrayBuffer(length));
const refused = (call, kind = RangeError) =>
  expectError(call, kind, kind === RangeError ? 'OUT_OF_RANGE' : 'INVALID_TYPE');

function start(name) {
  const { id, hasherSize, outputLength } = algorithm(name);
  const state = new ArrayBuffer(hasherSize);
  native.init(state, 0, id, 0, outputLength, 0);
  return state;
}

test('refuses bad algorithms, inputs and outputs', () => {
  for (const id of [19, -1, 0.5, NaN, 2 ** 32]) refused(() => native.digest(id, 0));
  for (const input of [scratch.length, -1, 'x'.repeat(scratch.length)])
    refused(() => native.digest(0, input));
  for (const input of [undefined, {}, new Uint16Array(4), new ArrayBuffer(4)])
    refused(() => native.digest(0, input), TypeError);
  for (const request of [
    [19, 0],
    [2 ** 32 - 1, 0],
    [0, scratch.length - 63],
    [0, 2 ** 32 - 1],
  ]) {
    new Uint32Array(scratch.buffer).set(request);
    refused(() => native.digestStaged());
  }
  const state = start('sha256');
  for (const output of [
    31,
    65,
    new Uint8Array(64),
    detachedBytes(),
    new Uint8Array(state, 0, 32),
  ]) {
    refused(() => native.finish(state, 0, 0, output));
  }
  refused(() => native.squeeze(state, 0, 32));
  refused(() => native.packed(state, 0, new Uint8Array(64), 32, new Uint8Array(63), 32));
  refused(() => native.packed(state, 0, new Uint8Array(64), 0, new Uint8Array(64), 32));
  refused(() => native.many(state, 0, 257, 32, []));
  refused(() => native.fillPiece(shared(8), new Uint8Array(9)));
});

test('refuses keys and lengths that the algorithm lacks', () => {
  for (const [name, kind, length, key] of [
    ['blake2b', 0, 64, 65],
    ['blake2s', 0, 33, 0],
    ['blake3', 0, 32, 5],
    ['sha256', 0, 32, 1],
    ['sha256', 2, 32, 0],
  ]) {
    refused(() => native.init(new ArrayBuffer(4096), 0, algorithm(name).id, kind, length, key));
  }
});

test('refuses state that is short, misplaced, shared or gone', () => {
  const state = start('blake3');
  for (const [buffer, offset] of [
    [state.slice(0, 200), 0],
    [state, 4],
    [state, 2 ** 40],
    [detachedBytes().buffer, 0],
    [scratch.buffer, 0],
  ]) {
    refused(() => native.update(buffer, offset, 0));
  }
  refused(() => native.update(new SharedArrayBuffer(4096), 0, 0), TypeError);
  refused(() => native.copy(new ArrayBuffer(200), 0, state, 0));
});

test('stays within a state whose words were overwritten', () => {
  const input = seededBytes(5000);
  const outcomes = new Set();
  for (const { name, hasherSize, outputLength } of native.algorithms) {
    const sound = new Uint8Array(start(name));
    native.update(sound.buffer, 0, input);
    for (let word = 2; word < Math.min(hasherSize / 4, 56); word++) {
      for (const value of [0, 1, 55, 64, 1024, 0xffffffff]) {
        const memory = new Uint8Array(hasherSize + 256);
        memory.set(sound);
        new Uint32Array(memory.buffer)[word] = value;
        try {
          native.update(memory.buffer, 0, input);
          native.finish(memory.buffer, 0, input, new Uint8Array(outputLength));
          outcomes.add('hashed');
        } catch (error) {
          outcomes.add(error.message);
        }
        if (memory.subarray(hasherSize).some(Boolean)) outcomes.add(`${name} wrote past its state`);
      }
    }
  }
  expect([...outcomes].sort()).toEqual(['hashed', "the hasher's state is damaged"]);
});

test('wipe zeroes the whole state', () => {
  const state = start('blake3');
  native.update(state, 0, seededBytes(70_000));
  native.wipe(state, 0);
  expect(new Uint8Array(state).some(Boolean)).toBe(false);
});

test('a job takes only shared memory, and survives the loss of its state', async () => {
  const state = start('blake3');
  refused(() => native.updateInBackground(state, 0, new Uint8Array(4096)), TypeError);
  refused(() => native.subtreeInBackground(state, 0, shared(3072), 0));
  refused(() => native.subtreeInBackground(start('sha256'), 0, shared(4096), 0));
  refused(() => native.appendSubtree(state, 0, shared(4096), 4096));
  const job = native.updateInBackground(state, 0, shared(1 << 20));
  structuredClone(state, { transfer: [state] });
  expect(await job).toBe(false);
});
