import { copyOf } from '../../bytes/memory.js';
import { Envelope } from '../../waku/envelope.js';
import type { StoreEntry } from './query.js';

/** A view would take all of its buffer along, to whoever keeps it or to another thread. */
export function detach(view: Uint8Array): Uint8Array {
  return copyOf(view, 0, view.length);
}

/** An entry in memory of its own. */
export function entryOf(
  hash: Uint8Array,
  pubsubTopic: string,
  message?: Uint8Array | null,
): StoreEntry {
  if (!message) return { hash: detach(hash) };
  return { hash: detach(hash), envelope: Envelope.around(pubsubTopic, detach(message)) };
}
