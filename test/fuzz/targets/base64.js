// Damaged base64 and hex: accepted exactly when a regular expression says so, and then as Buffer reads it.
import assert from 'node:assert/strict';
import { base64, fromHex } from 'hagane/bytes';
import { mutateText } from '../mutate.js';
import { attempt } from '../verdict.js';

export const cases = 6000;

function expectedBase64(text) {
  const bare = text.replace(/^\ufeff|[ \t\r\n\f\v]/g, '');
  const [, digits, padding] = /^([\w+/-]*)(=*)$/.exec(bare) ?? [];
  const isValid =
    digits !== undefined && digits.length % 4 !== 1 && padding.length <= (-digits.length & 3);
  return isValid ? Buffer.from(digits, 'base64') : undefined;
}

function expectedHex(text) {
  const [, digits] = /^(?:0x)?([0-9a-f]*)$/i.exec(text) ?? [];
  return digits?.length % 2 === 0 ? Buffer.from(digits, 'hex') : undefined;
}

const formats = [
  ['base64', 'Aa9+/-_=', base64.decode, expectedBase64],
  ['base64url', 'Aa9+/-_=', base64.decode, expectedBase64],
  ['hex', '09afAFgx', fromHex, expectedHex],
];

export function start(random) {
  function step() {
    const [encoding, alphabet, decode, expected] = random.pick(formats);
    const sound = Buffer.from(random.bytes(random.length(200))).toString(encoding);
    const text = mutateText(random, sound, alphabet);
    const decoded = attempt(() => Buffer.from(decode(text)));
    assert.deepEqual(decoded?.value, expected(text), JSON.stringify(text));
    return decoded !== undefined;
  }
  return { step };
}
