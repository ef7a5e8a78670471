// What every sender sends, and how receivers count it.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

export const pubsubTopic = '/waku/2/rs/0/0';
export const contentTopic = '/bench/1/load/proto';
export const payloadLength = 1024;

const template = randomBytes(payloadLength);
let serial = 0;

/** Differs from all before it, or it would be dropped as a duplicate. */
export function nextPayload(): Uint8Array {
  template.writeUInt32LE(++serial);
  return Buffer.from(template);
}

export async function until(condition: () => boolean): Promise<void> {
  for (let waited = 0; !condition(); waited += 10) {
    if (waited > 20_000) throw new Error('the peers did not find each other');
    await sleep(10);
  }
}

let received = 0;
const waiting = new Map<number, () => void>();

export function countArrival(): void {
  waiting.get(++received)?.();
  waiting.delete(received);
}

/** Resolves once so many have arrived in all. */
export async function arrived(total: number): Promise<void> {
  if (received < total) await new Promise<void>((resolve) => waiting.set(total, resolve));
}
