// X25519 and Ed25519 beside sodium-native and node:crypto. The peers get their best case: outputs
// and KeyObjects made beforehand.
import * as crypto from 'node:crypto';
import { ed25519, x25519 } from 'hagane/curve25519';
import sodium from 'sodium-native';
import { formatSize, raceAll, type Case, type Rival } from '../race.js';

const ours = (run: () => unknown): Rival => ({ name: 'hagane', run });
const node = (run: () => unknown): Rival => ({ name: 'node:crypto', run });

/** sodium-native writes its result into `out`. */
function sodiumInto(out: unknown, run: () => void): Rival {
  return { name: 'sodium-native', run, output: () => out };
}

function* x25519Cases(): Generator<Case> {
  const pair = x25519.keyPair();
  const secretKey = Buffer.from(pair.secretKey);
  const privateKey = pair.toKeyObject();
  const peers = Array.from({ length: 64 }, () => Buffer.from(x25519.keyPair().publicKey));
  const options = peers.map((key) => ({ privateKey, publicKey: x25519.publicKeyToKeyObject(key) }));
  const outs = peers.map(() => Buffer.alloc(32));

  yield {
    name: 'x25519 shared secret',
    ours: ours(() => x25519.sharedSecret(secretKey, peers[0])),
    peers: [
      sodiumInto(outs[0], () => {
        sodium.crypto_scalarmult(outs[0], secretKey, peers[0]);
      }),
      node(() => crypto.diffieHellman(options[0])),
    ],
  };

  // Node derives a public key only while it imports a private one, and a JWK is its fastest way in.
  const jwk = { key: privateKey.export({ format: 'jwk' }), format: 'jwk' } as const;
  yield {
    name: 'x25519 public key',
    ours: ours(() => x25519.publicKey(secretKey)),
    peers: [
      sodiumInto(outs[0], () => {
        sodium.crypto_scalarmult_base(outs[0], secretKey);
      }),
      {
        ...node(() => crypto.createPrivateKey(jwk)),
        output: () => x25519.publicKeyFromKeyObject(crypto.createPrivateKey(jwk)),
      },
    ],
  };

  const batch = (): (Uint8Array | null)[] => x25519.sharedSecrets(secretKey, peers);
  yield {
    name: 'x25519 batch of 64',
    ours: { ...ours(batch), output: () => batch().map((secret) => secret && Buffer.from(secret)) },
    peers: [
      sodiumInto(outs, () => {
        for (let i = 0; i < peers.length; i++)
          sodium.crypto_scalarmult(outs[i], secretKey, peers[i]);
      }),
      node(() => options.map((each) => crypto.diffieHellman(each))),
    ],
  };
}

/** Goes round a list, so that no branch predictor can learn one signature's digits. */
function inTurn<Item>(items: readonly Item[]): () => Item {
  let next = 0;
  return () => items[next++ % items.length];
}

function* ed25519Cases(): Generator<Case> {
  const seed = crypto.randomBytes(32);
  const pair = ed25519.keyPair(seed);
  const [publicKey, secretKey, out] = [32, 64, 64].map((length) => Buffer.alloc(length));
  const privateObject = pair.toKeyObject();
  const publicObject = crypto.createPublicKey(privateObject);
  const expand = (): void => {
    sodium.crypto_sign_seed_keypair(publicKey, secretKey, seed);
  };
  expand();

  const jwk = { key: privateObject.export({ format: 'jwk' }), format: 'jwk' } as const;
  yield {
    name: 'ed25519 public key',
    ours: ours(() => ed25519.keyPair(seed).publicKey),
    peers: [
      sodiumInto(publicKey, expand),
      {
        ...node(() => crypto.createPrivateKey(jwk)),
        output: () => ed25519.publicKeyFromKeyObject(crypto.createPrivateKey(jwk)),
      },
    ],
  };

  for (const [length, count] of [
    [64, 512],
    [1024, 512],
    [1 << 20, 1],
  ]) {
    const signed = Array.from({ length: count }, () => {
      const message = crypto.randomBytes(length);
      return { message, signature: Buffer.from(ed25519.sign(pair, message)) };
    });
    const { message } = signed[0];
    yield {
      name: `ed25519 sign ${formatSize(length)}`,
      ours: ours(() => ed25519.sign(pair, message)),
      peers: [
        sodiumInto(out, () => {
          sodium.crypto_sign_detached(out, message, secretKey);
        }),
        node(() => crypto.sign(null, message, privateObject)),
      ],
    };

    const next = inTurn(signed);
    const verifying = (verify: (message: Buffer, signature: Buffer) => boolean) => (): boolean => {
      const each = next();
      return verify(each.message, each.signature);
    };
    yield {
      name: `ed25519 verify ${formatSize(length)}`,
      ours: ours(verifying((text, signature) => ed25519.verify(publicKey, text, signature))),
      peers: [
        {
          name: 'sodium-native',
          run: verifying((text, signature) =>
            sodium.crypto_sign_verify_detached(signature, text, publicKey),
          ),
        },
        node(verifying((text, signature) => crypto.verify(null, text, publicObject, signature))),
      ],
    };
  }
}

/** Races the cases whose names have each of the words. */
export async function run(filters: string[]): Promise<void> {
  await raceAll([...x25519Cases(), ...ed25519Cases()], filters);
}
