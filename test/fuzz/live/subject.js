// The node that a target damages, and what must hold of it.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLightClient, createNode } from 'hagane/waku/node';
import { SqliteArchive } from '../../../dist/node/store/sqlite/archive.js';
import { connect } from '../../../dist/node/store/sqlite/connect.js';
import { Operations } from '../../../dist/node/store/sqlite/operations.js';
import { pack } from '../../../dist/node/store/sqlite/packing.js';

export const host = '127.0.0.1';
export const shard = '/waku/2/rs/0/0';
export const chat = '/app/1/chat/proto';
export const ignore = () => undefined;

/** Far beyond any of the node's own time-outs that a case can meet. */
const patienceMs = 60_000;

/** Ends the process, since the product might catch an exception. */
function fail(...reasons) {
  console.error(...reasons);
  process.exit(1);
}

/** Waits for something that must come. */
export async function inTime(what, promise) {
  const deadline = setTimeout(fail, patienceMs, `a hang: ${what}`);
  return promise.finally(() => clearTimeout(deadline));
}

/** Waits until `isMet` says so. */
export function until(what, isMet) {
  async function poll() {
    while (!(await isMet())) await sleep(1);
  }
  return inTime(what, poll());
}

/** Call when all has been stopped. Sooner than most of the node's timers would let it end. */
export function expectExit() {
  const report = () => fail('something outlived stop():', process.getActiveResourcesInfo());
  setTimeout(report, 15_000).unref();
}

/** Only a fault of our own is logged as an error. */
export function failOnLoggedErrors({ parts }) {
  parts.host.log.error = fail;
}

/** A fuzzed process may start no thread, so the database's code runs on this one. */
async function openInThisThread() {
  const operations = new Operations(await connect());
  const archive = { insert: async (rows) => operations.insert(pack(rows)) };
  for (const method of ['select', 'timestampOf', 'prune', 'totals', 'close']) {
    archive[method] = async (argument) => operations[method](argument);
  }
  return archive;
}

/** A node with every service, and no rate limit to hide them. */
export async function startSubject() {
  SqliteArchive.open = openInThisThread;
  const node = await createNode({
    listenAddress: host,
    tcpPort: 0,
    websocketPort: 0,
    requestBurst: 1_000_000,
    logLevel: 'silent',
  });
  failOnLoggedErrors(node);
  return node;
}

/** A new client can still subscribe, send and read history, on each of these addresses. */
export async function checkServes(addresses) {
  for (const [index, peers] of addresses.entries()) {
    const client = await createLightClient({ peers, logLevel: 'silent' });
    const contentTopic = `/app/1/afterwards-${index}/proto`;
    const heard = Promise.withResolvers();
    await client.subscribe(contentTopic, heard.resolve);
    await client.send({ contentTopic, payload: Uint8Array.of(7) });
    assert.equal((await inTime('a good push', heard.promise)).payload[0], 7);
    assert.equal((await client.history({ contentTopics: contentTopic }).next()).done, false);
    await client.stop();
  }
}
