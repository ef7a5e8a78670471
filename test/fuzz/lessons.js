// Calls that chance would not find. The explorer changes their arguments, and explores their results.
import { sha256 } from 'hagane/digest';

/** Needs a file named `input` in the current folder. */
export async function teach(explorer, random) {
  const key = () => random.bytes(32);
  const call = (...args) => explorer.teach(...args);
  const staticKey = await call('x25519.keyPair', key());
  const pair = await call('ed25519.keyPair', key());
  const contentTopic = '/app/1/chat/proto';
  const message = { payload: key(), contentTopic, version: 2, timestamp: 1n };
  const parties = { applicationName: 'app', applicationVersion: '1', staticKey };

  await call('ed25519.verify', pair.publicKey, key(), await call('ed25519.sign', pair, key()));
  const cipher = await call('aes128gcm', random.bytes(16));
  const nonce = random.bytes(12);
  const sealedKey = await call('Cipher#seal', nonce, key());
  for (const method of ['open', 'openAsync']) await call(`Cipher#${method}`, nonce, sealedKey);
  await call('Cipher#openInto', key(), nonce, cipher.seal(nonce, key()));
  await call('sha256.into', random.bytes(64), key());
  await call('sha256.many', [key(), key()]);
  await call('sha256.packed', key(), 8);
  await call('sha256.text', 'text');
  await call('sha256.fromHex', '00'.repeat(32));
  await call('u32.carryingAdd', 1, 2, true);
  await call('u64.carryingAdd', 1n, 2n, true);
  const limbs = (...lengths) => lengths.map((length) => new BigUint64Array(length).fill(3n));
  await call('limbs.add', ...limbs(2, 2, 2));
  await call('limbs.sub', ...limbs(2, 2, 2));
  await call('limbs.mul', ...limbs(4, 2, 2));
  await call('limbs.mulAdd', ...limbs(4, 2, 2, 2));
  await call('limbs.divRem', ...limbs(2, 2, 2, 2));
  await call('fromBytes', 'u32', random.bytes(4), 'be');
  await call('hashFile', sha256, 'input');
  await call('hashStream', sha256, [key()]);
  await call('hmac', sha256, key());
  await call('hkdf', sha256, key(), { length: 32 });
  await call('createHash', 'sha256');
  await call('createHmac', 'sha256', key());
  await call('ByteReader', random.bytes(5000), 'be');
  await call('ByteStreamReader', [random.bytes(5000)], 'be');
  await call('decodeStream', [await call('encode', { a: [1n, 'b'] })]);
  await call('RelayShards', 1, [0, 5]);
  await call('parseContentTopic', contentTopic);
  await call('parsePubsubTopic', '/waku/2/rs/1/3');
  await call('autoShard', contentTopic, { clusterId: 1, shardCount: 8 });
  await call('decodeMessage', await call('encodeMessage', message));
  await call('messageHash', '/waku/2/rs/1/3', message);
  await call('validateMessage', message);
  const secret = key();
  await call('decryptSymmetric', await call('encryptSymmetric', key(), secret), secret);
  const sealedForKey = await call('encryptAsymmetric', key(), await call('publicKeyOf', secret));
  await call('decryptAsymmetric', sealedForKey, secret);
  await call('Envelope', '/waku/2/rs/1/3', message);
  const sealed = await call('sealPayloadV2', secret, key());
  await call('openPayloadV2', secret, sealed);
  await call('decodePayloadV2', await call('encodePayloadV2', sealed));
  await call('fromWakuMessage', await call('toWakuMessage', sealed, contentTopic));
  const { qr, nametag } = await call('Pairing.offer', { ...parties, shardId: '1' });
  await call('Pairing.accept', { ...parties, qr, nametag });
  await call('parsePairingQr', qr);

  const protocol = 'Noise_N_25519_ChaChaPoly_SHA256';
  const oneWay = await call('Handshake', { protocol, initiator: true, remoteStatic: key() });
  oneWay.writeMessage();
  explorer.addObject(oneWay.split().send);
  await call('Handshake', {
    protocol: protocol.replace('_N_', '_XX_'),
    initiator: true,
    staticKey,
  });
  const sides = [];
  for (const initiator of [true, false])
    sides.push(await call('WakuHandshake', { pattern: 'XX', initiator, staticKey }));
  for (const turn of [0, 1, 0]) sides[1 - turn].step({ message: sides[turn].step().message });
  explorer.addObject(sides[0].finalize());
}
