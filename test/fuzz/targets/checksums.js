// Damaged checksum lists. Only the parser runs, so no file that a line names is opened.
import assert from 'node:assert/strict';
import { blake2b, sha256, shake128 } from 'hagane/digest';
import { formatLine, parseLine } from '../../../dist/cli/sum/line.js';
import { readLines } from '../../../dist/cli/sum/list.js';
import { inChunks, mutateBytes, mutateText } from '../mutate.js';
import { isOurError } from '../verdict.js';

export const cases = 1500;

const methods = [{ hash: sha256 }, { hash: blake2b }, { hash: shake128, length: 20 }];

function anyLine(random, method) {
  const hex = Buffer.from(random.bytes(method.length ?? method.hash.outputLength)).toString('hex');
  const name = random.pick(['a.txt', 'b (1) = c', 'back\\slash', 'new\nline', ' *x']);
  const line = formatLine({ name, method, hex }, { names: true, tag: random.oneIn(2) });
  return mutateText(random, line, '0f()=*-#;');
}

/** An entry that was read must be read again from the line that it is written as. */
function checkEntry(entry) {
  const line = formatLine(entry, { names: true, tag: true }).slice(0, -1);
  const again = parseLine(line, entry.method);
  assert.deepEqual([again.name, again.hex], [entry.name, entry.hex], JSON.stringify(line));
  assert.equal(entry.hex.length, 2 * (entry.method.length ?? entry.method.hash.outputLength));
}

export function start(random) {
  async function step() {
    const method = random.pick(methods);
    const text = random.list(3, () => anyLine(random, method)).join('');
    const saved = Buffer.from(text, random.pick(['utf8', 'utf8', 'utf16le']));
    const bytes = random.oneIn(4) ? mutateBytes(random, saved) : saved;
    let entries = 0;
    try {
      for await (const line of readLines(inChunks(random, bytes))) {
        const entry = parseLine(line, method);
        if (typeof entry !== 'object') continue;
        checkEntry(entry);
        entries++;
      }
    } catch (error) {
      if (!isOurError(error)) throw error;
    }
    return entries > 0;
  }
  return { step };
}
