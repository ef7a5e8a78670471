// Cases are named like `aes256gcm sealInto 1KiB`. Every message has 13 bytes of associated data.
import { randomBytes } from 'node:crypto';
import { aes128gcm, aes256gcm, chacha20poly1305, xchacha20poly1305, type Aead } from 'hagane/aead';
import { interleave } from '../../../dist/cli/interleave.js';
import { loadIpsec } from '../aead/ipsec.js';
import { peers, type Message, type Operation } from '../aead/peers.js';
import { formatSize, matches, race, raceAll, report, type Case, type Rival } from '../race.js';

const AEADS = [chacha20poly1305, xchacha20poly1305, aes128gcm, aes256gcm];
const SIZES = [64, 1024, 65536];
const OPERATIONS: Operation[] = ['sealInto', 'openInto', 'seal', 'fresh'];

function makeMessage(aead: Aead, size: number): Message {
  const [key, nonce, aad, plaintext] = [aead.keyLength, aead.nonceLength, 13, size].map((length) =>
    randomBytes(length),
  );
  return { key, nonce, aad, plaintext, sealed: Buffer.from(aead(key).seal(nonce, plaintext, aad)) };
}

function ours(aead: Aead, operation: Operation, message: Message): Rival {
  const { key, nonce, aad, plaintext, sealed } = message;
  const cipher = aead(key);
  const out = Buffer.alloc((operation === 'openInto' ? plaintext : sealed).length);
  const runs = {
    sealInto: () => cipher.sealInto(out, nonce, plaintext, aad),
    openInto: () => cipher.openInto(out, nonce, sealed, aad),
    seal: () => cipher.seal(nonce, plaintext, aad),
    fresh: () => {
      const once = aead(key);
      once.sealInto(out, nonce, plaintext, aad);
      once.clear();
    },
  };
  const output = operation === 'seal' ? undefined : () => out;
  return { name: 'hagane', run: runs[operation], output };
}

function* cases(): Iterable<Case> {
  for (const aead of AEADS) {
    for (const bytes of SIZES) {
      const message = makeMessage(aead, bytes);
      for (const operation of OPERATIONS) {
        yield {
          name: `${aead.name} ${operation} ${formatSize(bytes)}`,
          bytes,
          ours: ours(aead, operation, message),
          peers: peers[aead.name].map((peer) => peer(operation, message)),
        };
      }
    }
  }
}

/** Opening against sealing. Their outputs differ, so this is no race. */
async function compareDirections(filters: string[]): Promise<void> {
  for (const aead of AEADS) {
    for (const bytes of SIZES) {
      const name = `${aead.name} symmetry ${formatSize(bytes)}`;
      if (!matches(name, filters)) continue;
      const message = makeMessage(aead, bytes);
      const runs = [ours(aead, 'openInto', message).run, ours(aead, 'sealInto', message).run];
      const [open, seal] = await interleave(runs, { rounds: 31, turnMs: 3 });
      report(name, { name: 'openInto', ns: open }, [{ name: 'sealInto', ns: seal }], bytes);
    }
  }
}

async function raceIpsec(filters: string[]): Promise<void> {
  const bytes = 65536;
  const nameOf = (aead: Aead): string => `${aead.name} ipsec ${formatSize(bytes)}`;
  const wanted = [chacha20poly1305, aes256gcm].filter((aead) => matches(nameOf(aead), filters));
  const ipsec = wanted.length > 0 ? loadIpsec() : undefined;
  if (!ipsec) return;
  for (const aead of wanted) {
    const message = makeMessage(aead, bytes);
    const out = Buffer.alloc(message.sealed.length);
    ipsec.setUp(out, message.key, message.nonce, message.plaintext, message.aad);
    const run = aead === aes256gcm ? ipsec.aes256gcm : ipsec.chacha20poly1305;
    const peer = { name: 'intel-ipsec-mb', run, output: () => out };
    await race({ name: nameOf(aead), bytes, ours: ours(aead, 'sealInto', message), peers: [peer] });
  }
}

export async function run(filters: string[]): Promise<void> {
  await raceAll(cases(), filters);
  await compareDirections(filters);
  await raceIpsec(filters);
}
