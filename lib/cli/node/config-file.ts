// A TOML file, however an editor saved it.
import { createReadStream } from 'node:fs';
import { parse, TomlError } from 'smol-toml';
import { detectUtf16 } from '../../bytes/saved-text.js';
import { withCode } from '../../errors.js';
import { codeOf } from '../../node/errors.js';
import { hideSecrets } from '../../node/log.js';
import { quote } from '../../waku/quote.js';

const maxFileBytes = 1024 * 1024;

const systemReasons: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

function badFile(path: string, fault: string): Error {
  const message = `cannot read the config file ${hideSecrets(quote(path, 1000))}: ${fault}`;
  return withCode('ERR_HAGANE_INVALID_CONFIG', new Error(message));
}

/** As a stream, since it may be a pipe, and a pipe has no size to check first. */
async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: maxFileBytes }))
      chunks.push(chunk as Buffer);
  } catch (error) {
    throw badFile(path, systemReasons[codeOf(error)] ?? codeOf(error));
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > maxFileBytes) throw badFile(path, `it has more than ${maxFileBytes} bytes`);
  return bytes;
}

/** The parser's own message quotes the lines around the fault, and those may hold secrets. */
function explain({ message, line, column }: TomlError, text: string): string {
  const fault = message.split('\n')[0].replace('Invalid TOML document: ', '');
  const source = text.split('\n')[line - 1] ?? '';
  let hint = '';
  if (source.includes('\\')) hint = "; put a Windows path in 'single quotes'";
  else if (/[“”‘’]/.test(source)) hint = '; use straight quotes';
  else if (/=\s*[^\s"'[]/.test(source)) hint = '; text needs quotes, and true and false lower case';
  return `line ${line}, column ${column}: ${hideSecrets(fault)}${hint}`;
}

/** The file's keys and values. */
export async function readConfigFile(path: string): Promise<Record<string, unknown>> {
  const bytes = await readBytes(path);
  const text = new TextDecoder(detectUtf16(bytes) ?? 'utf-8')
    .decode(bytes)
    .replace(/\r+\n|\r/g, '\n')
    // Text copied from a web page has no-break spaces around its keys.
    .replace(/^[\w\t \u00a0-]+=[\t \u00a0]*/gm, (start) => start.replaceAll('\u00a0', ' '))
    // Files joined with `cat` have a mark in the middle, and DOS tools leave a Ctrl-Z at the end.
    .replace(/^\ufeff+|\cZ$/gm, '');
  if (text.includes('\0')) throw badFile(path, 'it is not UTF-8 or UTF-16 text');
  let values: Record<string, unknown>;
  try {
    values = parse(text, { maxDepth: 8, integersAsBigInt: 'asNeeded' });
  } catch (error) {
    throw error instanceof TomlError ? badFile(path, explain(error, text)) : error;
  }
  // A legacy code page does no harm in a comment, but in a value it could only be guessed.
  const garbled = Object.keys(values).find((key) => [values[key]].flat().some(isGarbled));
  if (garbled)
    throw badFile(path, `the value of ${quote(garbled)} is not UTF-8; save the file as UTF-8`);
  return values;
}

function isGarbled(value: unknown): boolean {
  return typeof value === 'string' && value.includes('\ufffd');
}
