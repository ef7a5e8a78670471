// The package's entry points, by whether they can open a socket. A new one is taken to be able to.
import { readFileSync } from 'node:fs';

const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const offline =
  /^hagane(\/(aead|bytes|cbor|crypto|curve25519|digest|intops|noise|waku(\/noise)?))?$/;
const subpaths = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `hagane${path.slice(1)}`);

export const offlineSubpaths = subpaths.filter((path) => offline.test(path));
export const networkSubpaths = subpaths.filter((path) => !offline.test(path));
