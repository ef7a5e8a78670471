// Many messages in one native call.
import { asBytes, isPlainBytes } from '../bytes/input.js';
import { checkInteger, invalidLength, invalidType, outOfRange } from '../errors.js';
import { scratch } from '../native/addon.js';
import { nativeHash, SHORT_INPUT, SHORT_OUTPUT, outputViews } from '../native/hash.js';
import { Digest } from './digest.js';
import { checkRoom, MAX_OUTPUT, type Start } from './options.js';

// The layout of the scratch area, as in native/addon/hash_batch.c.
const MAX_MESSAGES = 256;
const DIGESTS_AT = SHORT_OUTPUT;
const LENGTHS_AT = DIGESTS_AT + MAX_MESSAGES * SHORT_OUTPUT;
const MESSAGES_AT = LENGTHS_AT + MAX_MESSAGES * 4;
const IN_ARRAY = 0xffffffff;

const lengths = new Uint32Array(scratch.buffer, LENGTHS_AT, MAX_MESSAGES);
const scratchView = new DataView(scratch.buffer);

function checkMessages(messages: unknown): Uint8Array[] {
  const iterable = typeof messages === 'object' && messages !== null && Symbol.iterator in messages;
  if (!iterable || ArrayBuffer.isView(messages)) {
    throw invalidType('messages', 'an array of byte sequences', messages);
  }
  // Copied first: an iterator is the caller's code, and could detach what it gave earlier.
  const list = [...(messages as Iterable<unknown>)];
  for (let i = 0; i < list.length; i++) {
    if (!isPlainBytes(list[i])) list[i] = asBytes(list[i], `messages[${i}]`, '.text() on each');
  }
  return list as Uint8Array[];
}

/** Returns the messages that are too long to be worth copying. */
function stageMessages(messages: Uint8Array[], first: number, count: number): Uint8Array[] {
  const long: Uint8Array[] = [];
  for (let i = 0, end = MESSAGES_AT; i < count; i++) {
    const message = messages[first + i];
    if (message.length > SHORT_INPUT) {
      lengths[i] = IN_ARRAY;
      long.push(message);
    } else {
      lengths[i] = message.length;
      scratch.set(message, end);
      end += message.length;
    }
  }
  return long;
}

function takeDigests(digests: Digest[], count: number, length: number): void {
  const front = outputViews[length];
  const end = DIGESTS_AT + count * length;
  for (let i = 0, at = DIGESTS_AT; i < count; i++, at += length) {
    // Moving a digest to the front costs less than making a view of it where it is.
    for (let j = 0; j < length; j += 4)
      scratchView.setInt32(j, scratchView.getInt32(at + j, true), true);
    digests.push(new Digest(front));
  }
  scratch.fill(0, 0, end);
}

export function digestMany({ state, length }: Start, input: unknown): Digest[] {
  const messages = checkMessages(input);
  if (length > SHORT_OUTPUT) return messages.map((message) => state.digest(length, message));
  const digests: Digest[] = [];
  for (let first = 0; first < messages.length; first += MAX_MESSAGES) {
    const count = Math.min(messages.length - first, MAX_MESSAGES);
    nativeHash.many(
      state.buffer,
      state.offset,
      count,
      length,
      stageMessages(messages, first, count),
    );
    takeDigests(digests, count, length);
  }
  return digests;
}

export function digestPacked(
  { state, length }: Start,
  input: unknown,
  itemLength: number,
  out: unknown,
): Uint8Array {
  const items = asBytes(input, 'the input', '.text() on each item');
  checkInteger('itemLength', itemLength, 1, Number.MAX_SAFE_INTEGER);
  if (items.length % itemLength !== 0) {
    throw invalidLength('the input', `a multiple of ${itemLength} bytes`, items.length);
  }
  const total = (items.length / itemLength) * length;
  if (out === undefined && total > MAX_OUTPUT) {
    throw outOfRange('the digests together', `at most ${MAX_OUTPUT} bytes without \`out\``, total);
  }
  const room = out === undefined ? new Uint8Array(total) : checkRoom(out, total);
  nativeHash.packed(state.buffer, state.offset, items, itemLength, room, length);
  return room.length === total ? room : room.subarray(0, total);
}
