// An encrypted TCP echo on loopback, where each side accepts only the other's key.
//
//   node examples/noise-echo.js some words
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { toHex } from 'hagane/bytes';
import { x25519 } from 'hagane/curve25519';
import { secureSocket } from 'hagane/noise';

const protocol = 'Noise_XX_25519_ChaChaPoly_SHA256';
const host = '127.0.0.1';

// A real program stores its secret key, and learns the other party's public key out of band.
const serverKey = x25519.keyPair();
const clientKey = x25519.keyPair();
const allowedClients = new Set([toHex(clientKey.publicKey)]);

async function echo(connection) {
  const socket = await secureSocket(connection, {
    protocol,
    staticKey: serverKey,
    verify: (publicKey) => allowedClients.has(toHex(publicKey)),
  });
  console.log(`client: ${toHex(socket.remoteStatic)}`);
  await pipeline(socket, socket);
}

const server = createServer((connection) => {
  echo(connection).catch((error) => console.error(`connection failed: ${error.message}`));
});
await once(server.listen(0, host), 'listening');

const socket = await secureSocket(connect(server.address().port, host), {
  protocol,
  initiator: true,
  staticKey: clientKey,
  remoteStatic: serverKey.publicKey,
});
socket.end(process.argv.slice(2).join(' ') || 'hello');
console.log(`echo: ${await text(socket)}`);
server.close();
