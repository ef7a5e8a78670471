// Light clients, and links between them and their nodes that a test can break.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { createLightClient } from 'hagane/waku/node';
import { onTestFinished, vi } from 'vitest';
import { chat, portOf, textOf } from './support.js';

/** A TCP relay on loopback. Its `address` stays the same when `target`, a multiaddr, changes. */
export async function startLink(target) {
  const sockets = new Set();
  let isCut = false;
  const server = createServer({ noDelay: true }, (near) => {
    if (isCut || !link.target) return void near.destroy();
    const far = connect({ port: portOf(link.target), host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.pipe(to);
      from.on('error', () => undefined);
      from.on('close', () => {
        sockets.delete(from);
        to.destroy();
      });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const link = {
    target,
    port,
    get address() {
      return link.target.replace(/\/tcp\/\d+/, `/tcp/${port}`);
    },
    /** Breaks the connections, and refuses new ones. */
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    mend() {
      isCut = false;
    },
    /** Keeps the connections open, but carries nothing more on them. */
    freeze() {
      for (const socket of sockets) socket.unpipe();
    },
  };
  onTestFinished(() => {
    link.cut();
    server.close();
  });
  return link;
}

/** A client with a link of its own to each node, and a list of its `health` events. */
export async function startLightClient(nodes, { isOffline, withoutIds, ...options } = {}) {
  const links = await Promise.all(nodes.map((node) => startLink(node.addresses[0])));
  const cut = () => links.forEach((link) => link.cut());
  const mend = () => links.forEach((link) => link.mend());
  if (isOffline) cut();
  const peers = links.map(({ address }) => (withoutIds ? address.split('/p2p/')[0] : address));
  const client = await createLightClient({ peers, logLevel: 'silent', ...options });
  onTestFinished(() => client.stop());
  const { pool } = client.parts;
  // On a loaded machine the start may not have waited for them all.
  const isConnected = () => pool.nodes.every((node) => node.connection);
  if (!isOffline) await pool.until(isConnected, AbortSignal.timeout(60_000));
  const healths = [];
  client.on('health', (health) => healths.push(health));
  return Object.assign(client, { links, cut, mend, healths });
}

/** `vi.spyOn`, until the test ends. */
export function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Subscribes, and returns the list to which the text of each message is added. */
export async function listen(client, topics = [chat], options) {
  const heard = [];
  await client.subscribe(topics, (message) => heard.push(textOf(message)), options);
  return heard;
}
