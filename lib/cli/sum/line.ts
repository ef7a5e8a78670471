// One line of a checksum list, written and read.
import type { SumFlags } from './command.js';
import { allowsLength, methodFromTag, tagOf, type Method } from './method.js';
import { escapeName, unescapeName } from './names.js';

export interface Entry {
  name: string;
  method: Method;
  /** In lower case. */
  hex: string;
}

export function formatLine({ name, method, hex }: Entry, flags: SumFlags): string {
  const end = flags.zero ? '\0' : '\n';
  if (!flags.names) return hex + end;
  const shown = flags.zero ? name : escapeName(name);
  const body = flags.tag
    ? `${tagOf(method)} (${shown}) = ${hex}`
    : `${hex} ${flags.binary ? '*' : ' '}${shown}`;
  return (shown === name ? '' : '\\') + body + end;
}

const UNTAGGED = /^([0-9a-f]+)[ \t][ *]?(.+)$/is;
const TAGGED = /^([\w/-]+) ?\((.+)\)[ \t]*=[ \t]*([0-9a-f]+)[ \t]*$/is;

/** The entry, or what is wrong with the length of its digest. */
function checkDigits(entry: Entry, advice = ''): Entry | string {
  const { method, hex } = entry;
  const digits = 2 * (method.length ?? method.hash.outputLength);
  if (hex.length === digits) return entry;
  return `the digest has ${hex.length} digits, but ${tagOf(method)} has ${digits}${advice}`;
}

function splitLine(line: string, untagged: Method): Entry | string {
  const plain = UNTAGGED.exec(line);
  if (plain) {
    // b2sum takes the length from the digest. Where a shorter output is a prefix of a longer one,
    // that would let a digest that was cut short pass.
    const [, hex, name] = plain;
    const { hash, length } = untagged;
    const own =
      length === undefined && hash.name.startsWith('blake2') && allowsLength(hash, hex.length / 2);
    const method = own ? { hash, length: hex.length / 2 } : untagged;
    return checkDigits({ name, hex, method }, '; choose the algorithm with -a');
  }
  const tagged = TAGGED.exec(line);
  if (!tagged) return 'expected a hex digest and a file name';
  const [, tag, name, hex] = tagged;
  const method = methodFromTag(tag);
  return method ? checkDigits({ name, hex, method }) : `unknown algorithm ${tag.slice(0, 40)}`;
}

/** An entry, or what is wrong with the line, or undefined for a comment or a blank line. */
export function parseLine(line: string, untagged: Method): Entry | string | undefined {
  const content = line.replace(/^[ \t]+/, '');
  if (content === '' || content.startsWith('#') || content.startsWith(';')) return undefined;
  const escaped = content.startsWith('\\');
  const entry = splitLine(escaped ? content.slice(1) : content, untagged);
  if (typeof entry === 'string') return entry;
  const name = escaped ? unescapeName(entry.name) : entry.name;
  if (name === undefined) return 'the file name has an unknown escape';
  if (name.includes('\0')) return 'the file name has a NUL byte';
  return { name, method: entry.method, hex: entry.hex.toLowerCase() };
}
