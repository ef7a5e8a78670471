// The two ends of an encrypted TCP connection on loopback, from each rival.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import tls from 'node:tls';
import { x25519 } from 'hagane/curve25519';
import { secureSocket } from 'hagane/noise';

/** The dialling end, then the accepting one. */
export type Ends = [Duplex, Duplex];

type SecretStreamConstructor = new (initiator: boolean, socket: Socket) => Duplex;

const SecretStream = createRequire(import.meta.url)(
  '@hyperswarm/secret-stream',
) as SecretStreamConstructor;

const host = '127.0.0.1';

async function connectTo(
  server: Server,
  event: string,
  dial: (port: number) => Socket,
): Promise<[Socket, Socket]> {
  await once(server.listen(0, host), 'listening');
  const client = dial((server.address() as AddressInfo).port);
  const [accepted] = (await once(server, event)) as [Socket];
  server.close();
  return [client.setNoDelay(), accepted.setNoDelay()];
}

function tcpPair(): Promise<[Socket, Socket]> {
  return connectTo(createServer(), 'connection', (port) => connect(port, host));
}

/** `cipher` is as in a protocol name. */
export async function haganePair(cipher: string): Promise<Ends> {
  const protocol = `Noise_XX_25519_${cipher}_SHA256`;
  const [client, server] = await tcpPair();
  return Promise.all([
    secureSocket(client, { protocol, initiator: true, staticKey: x25519.keyPair() }),
    secureSocket(server, { protocol, staticKey: x25519.keyPair() }),
  ]);
}

/** A pre-shared key needs no certificate, and the records are the same as with one. */
export function tlsPair(ciphers: string): Promise<Ends> {
  const psk = randomBytes(32);
  const server = tls.createServer({ ciphers, minVersion: 'TLSv1.3', pskCallback: () => psk });
  return connectTo(server, 'secureConnection', (port) =>
    tls.connect({
      host,
      port,
      ciphers,
      pskCallback: () => ({ psk, identity: 'bench' }),
      checkServerIdentity: () => undefined,
    }),
  );
}

/** XChaCha20-Poly1305, from libsodium. */
export async function secretStreamPair(): Promise<Ends> {
  const [client, server] = await tcpPair();
  const ends: Ends = [new SecretStream(true, client), new SecretStream(false, server)];
  await Promise.all(ends.map((end) => new Promise((resolve) => end.once('connect', resolve))));
  return ends;
}
