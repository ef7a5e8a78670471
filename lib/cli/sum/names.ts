// File names are bytes, which need not be UTF-8. Here each is a string with one character per byte.
import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';

export const STDIN = '-';

export const nameOf = (text: string): string => Buffer.from(text).toString('latin1');
export const bytesOf = (name: string): Buffer => Buffer.from(name, 'latin1');

/** Node replaces the bytes of an argument that are not UTF-8. Linux still has them. */
export function namesFromArguments(operands: string[]): string[] {
  const path = '/proc/self/cmdline';
  const damaged = operands.some((operand) => operand.includes('\ufffd'));
  if (!damaged || !existsSync(path)) return operands.map(nameOf);
  const originals = readFileSync(path, 'latin1').split('\0');
  let next = 0;
  return operands.map((operand) => {
    while (next < originals.length && bytesOf(originals[next]).toString() !== operand) next++;
    return originals.at(next++) ?? nameOf(operand);
  });
}

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const UNESCAPES = new Map(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

export function escapeName(name: string): string {
  return name.replace(/[\\\n\r]/g, (character) => ESCAPES[character]);
}

/** Undefined for an escape that does not exist. */
export function unescapeName(escaped: string): string | undefined {
  const parts = escaped.split(/(\\.?)/s).map((part, i) => (i % 2 ? UNESCAPES.get(part) : part));
  return parts.includes(undefined) ? undefined : parts.join('');
}

const SHELL_ESCAPES: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A name as text for a message, quoted as a shell would need it. No control character survives. */
export function quoteName(name: string): string {
  const bytes = bytesOf(name);
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = bytes.toString(encoding);
  const unprintable = encoding === 'utf8' ? /\p{Cc}+/gu : /[^ -~]+/g;
  if (text.search(unprintable) < 0) {
    if (!/^[{}]?$|^[#~]|[ !"$&'()*:;<=>?[\\^`|]/.test(text)) return text;
    if (text.includes("'") && !/["$`\\!]/.test(text)) return `"${text}"`;
  }
  const escapeByte = (byte: number): string =>
    SHELL_ESCAPES[String.fromCharCode(byte)] ?? `\\${byte.toString(8).padStart(3, '0')}`;
  const quoted = text
    .replaceAll("'", "'\\''")
    .replace(
      unprintable,
      (run) => `'$'${Array.from(Buffer.from(run, encoding), escapeByte).join('')}''`,
    );
  return `'${quoted}'`.replace(/(?<=\\\w+')''$/, '');
}
