// Damage that keeps most of an input, so that a parser gets far before it meets any.

const edgeBytes = [0, 1, 0x17, 0x18, 0x1b, 0x1f, 0x5f, 0x7f, 0x80, 0x9f, 0xbf, 0xc2, 0xff];

function mutateItems(random, items, anyItem) {
  let result = [...items];
  for (let changes = random.below(4); changes > 0; changes--) {
    const at = random.below(result.length + 1);
    const [before, after] = [result.slice(0, at), result.slice(at)];
    const span = 1 + random.length(16);
    const times = random.oneIn(100) ? random.length(20_000 / span) : 2;
    result = before.concat(
      random.either(
        () => [anyItem(), ...after.slice(1)],
        () => [anyItem(), ...after.slice(1)],
        () => [anyItem(), ...after],
        () => Array(span).fill(anyItem()).concat(after.slice(span)),
        () => Array(times).fill(after.slice(0, span)).flat().concat(after),
        () => after.slice(span),
        () => [],
      ),
    );
  }
  return result;
}

/** A copy with up to three changes. */
export function mutateBytes(random, bytes) {
  const anyByte = () => (random.oneIn(2) ? random.pick(edgeBytes) : random.below(256));
  return Uint8Array.from(mutateItems(random, bytes, anyByte));
}

/** The same for text, drawing on `alphabet` and on characters that parsers mishandle. */
export function mutateText(random, text, alphabet) {
  const characters = [...alphabet, ...' \t\r\n\0\\é\u0141\u2028\ufeff\ud800'];
  return mutateItems(random, text, () => random.pick(characters)).join('');
}

/** The bytes, cut at random places. */
export async function* inChunks(random, bytes) {
  for (let at = 0; at < bytes.length;)
    yield bytes.slice(at, (at += 1 + random.length(bytes.length)));
}
