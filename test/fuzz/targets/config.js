// Damaged config files. They are only read: a node would listen and dial where they say.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { apiOptions } from '../../../dist/api/options.js';
import { gatherSettings } from '../../../dist/cli/node/sources.js';
import { path } from '../../../dist/node/options/kinds.js';
import { nodeOptions } from '../../../dist/node/options/node-options.js';
import { mutateBytes, mutateText } from '../mutate.js';
import { isOurError } from '../verdict.js';

export const cases = 600;

const table = { configFile: { kind: path }, ...nodeOptions, ...apiOptions };
const keys = [...Object.keys(table), 'nat', 'rln-relay', '__proto__', 'toString', 'a.b', '""'];

const soundLines = [
  'tcp-port = 0 # any',
  'listen_address = "127.0.0.1"',
  'shard = [0, 1]',
  "pubsubTopic = ['/waku/2/rs/0/2', 'named']",
  'staticnode = ["/ip4/127.0.0.1/tcp/1/ws"]',
  `nodekey = "${'5a'.repeat(32)}"`,
  'max-msg-size = "150KiB"',
  'store-message-db-url = "postgres://user:word@127.0.0.1:1/waku?sslmode=require"',
  'store-message-retention-policy = """time:60;size:1.5GB"""',
  'rest-allow-origin = "localhost:*"',
  'log-level = "INFO"',
  'rln-relay = false',
];

const oddValues =
  `true -1 1.5 nan inf 1e400 0x${'f'.repeat(64)} 1979-05-27 07:32:00 1979-13-45T99:00:00Z
  "" "\\u0000" "\\ud800" "\\U00110000" "\\n" [] [[]] [1,"a"] [{}] {} {toString=1} {__proto__={a=1}}
  ${'['.repeat(100)}`.split(/\s+/);

function damagedFile(random) {
  const lines = soundLines.filter(() => random.oneIn(4));
  if (random.oneIn(2)) lines.push(`${random.pick(keys)} = ${random.pick(oddValues)}`);
  if (random.oneIn(10)) lines.push(random.pick(['[rest]', '[[shard]]', '[__proto__]']));
  const text = lines.join(random.pick(['\n', '\r\n']));
  return random.either(
    () => text,
    () => mutateText(random, text, '=[]{}"\'#.,:/@%0x'),
    () => mutateBytes(random, Buffer.from(text)),
    () => mutateBytes(random, Buffer.from(`\ufeff${text}`, 'utf16le')),
  );
}

export function start(random) {
  for (const name of Object.keys(process.env))
    if (name.startsWith('HAGANE_')) delete process.env[name];
  const configFile = resolve('node.toml');
  function read(content) {
    writeFileSync(configFile, content);
    return gatherSettings(table, { configFile });
  }

  async function step() {
    try {
      await read(damagedFile(random));
      return true;
    } catch (error) {
      if (!isOurError(error)) throw error;
      assert.doesNotMatch(
        error.message,
        /\p{Cc}|(5a){16}/u,
        'an error is one line, without the key',
      );
      return false;
    }
  }

  async function finish() {
    const { settings } = await read(soundLines.join('\n'));
    assert.deepEqual(settings.shard, [0, 1]);
  }

  return { step, finish };
}
