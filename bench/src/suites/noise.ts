// Cases are named like `noise handshake XX`, `noise socket AESGCM 1KiB` and `noise libp2p 64B`.
import { haganePair, secretStreamPair, tlsPair } from '../noise/connections.js';
import { handshakeCase, warmUpHandshakes } from '../noise/handshake.js';
import { libp2pCases } from '../noise/libp2p.js';
import { timeWrites } from '../noise/throughput.js';
import { formatSize, matches, raceAll, report } from '../race.js';

async function raceSockets(filters: string[]): Promise<void> {
  for (const cipher of ['ChaChaPoly', 'AESGCM']) {
    for (const size of [1024, 65536]) {
      const name = `noise socket ${cipher} ${formatSize(size)}`;
      if (!matches(name, filters)) continue;
      const rivals = {
        hagane: await haganePair(cipher),
        'tls AES-128-GCM': await tlsPair('TLS_AES_128_GCM_SHA256'),
        'tls ChaCha20': await tlsPair('TLS_CHACHA20_POLY1305_SHA256'),
        'secret-stream': await secretStreamPair(),
      };
      const [ours, ...peers] = await timeWrites(rivals, size);
      report(name, ours, peers, size);
    }
  }
}

export async function run(filters: string[]): Promise<void> {
  if (matches(handshakeCase.name, filters)) warmUpHandshakes();
  await raceAll([handshakeCase, ...libp2pCases], filters);
  await raceSockets(filters);
}
