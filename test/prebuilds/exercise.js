// Runs every family of kernels, and prints the binary in use and a digest of each one's output.
import { createHash } from 'node:crypto';
import { info } from 'hagane';
import { aes128gcm, aes256gcm, chacha20poly1305, xchacha20poly1305 } from 'hagane/aead';
import { ed25519, x25519 } from 'hagane/curve25519';
import * as digest from 'hagane/digest';

const bytes = (length) => Uint8Array.from({ length }, (_, i) => i * 131 + (i >> 8) + length);
const messages = [0, 3, 64, 129, 1000, 4096, 70_001].map(bytes);
const results = {};

function record(name, outputs) {
  results[name] = createHash('sha256').update(Buffer.concat(outputs)).digest('hex');
}

const hashes = 'md5 sha1 sha256 sha512 sha3_256 keccak256 ripemd160 blake2b blake2s blake3';
for (const name of hashes.split(' ')) {
  const hash = digest[name];
  const singles = messages.map((message) => hash(message));
  record(name, [...singles, hash.packed(bytes(37 * 64), 64), await hash.async(bytes(1 << 20))]);
}

for (const make of [aes128gcm, aes256gcm, chacha20poly1305, xchacha20poly1305]) {
  const [cipher, nonce] = [make(bytes(make.keyLength)), bytes(make.nonceLength)];
  const sealed = messages.map((message) => cipher.seal(nonce, message, bytes(21)));
  record(make.name, [...sealed, ...sealed.map((text) => cipher.open(nonce, text, bytes(21)))]);
}

const pair = ed25519.keyPair(bytes(32));
const signature = ed25519.sign(pair, messages[4]);
const verdicts = messages.map((message) => ed25519.verify(pair.publicKey, message, signature));
record('ed25519', [signature, Uint8Array.from(verdicts)]);
record('x25519', [x25519.sharedSecret(bytes(32), pair.publicKey)]);

const { binary, cpu } = info();
console.log(JSON.stringify({ binary, cpu, results }));
