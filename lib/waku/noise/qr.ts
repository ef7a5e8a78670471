// The text of a pairing's QR code: five fields in padded URL-safe base64, joined by colons.
import { decode } from '../../bytes/base64/decode.js';
import { encode } from '../../bytes/base64/encode.js';
import { utf8 } from '../../bytes/utf8.js';
import { checkString } from '../../errors.js';
import { keyLength } from '../../noise/constants.js';
import { quote } from '../quote.js';
import { wakuNoiseError } from './errors.js';

/** What a QR code holds. */
export interface PairingQr {
  readonly applicationName: string;
  readonly applicationVersion: string;
  readonly shardId: string;
  /** The responder's ephemeral public key. */
  readonly ephemeralKey: Uint8Array;
  /** The responder's commitment to its static key. */
  readonly commitment: Uint8Array;
}

/** No QR code holds more characters. */
const maxQrLength = 4296;
/** Three such fields and the keys fit in the largest code. */
const maxLabelLength = 512;
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function invalidQr(name: string, expected: string, got: string | number): Error {
  return wakuNoiseError('QR', `${name} must be ${expected}; got ${got}`);
}

/** A name, version or shard id. Each becomes a part of the content topic. */
export function checkLabel(name: string, value: unknown): string {
  const label = checkString(name, value);
  const fits = label !== '' && Buffer.byteLength(label) <= maxLabelLength;
  if (fits && !label.includes('/') && label.isWellFormed()) return label;
  throw invalidQr(name, `1 to ${maxLabelLength} bytes of text without "/"`, quote(label));
}

function readField<Value>(name: string, field: string, read: (bytes: Uint8Array) => Value): Value {
  try {
    return read(decode(field));
  } catch {
    throw invalidQr(`the QR text's ${name}`, 'readable base64', quote(field));
  }
}

function readLabel(name: string, field: string): string {
  return checkLabel(
    name,
    readField(name, field, (bytes) => decoder.decode(bytes)),
  );
}

function readKey(name: string, field: string): Uint8Array {
  const key = readField(name, field, (bytes) => bytes);
  if (key.length === keyLength) return key;
  throw invalidQr(`the QR text's ${name}`, `${keyLength} bytes long`, key.length);
}

/** Reads a scanned or pasted QR text. White space and a byte-order mark do not matter. */
export function parsePairingQr(text: string): PairingQr {
  if (checkString('qr', text).length > maxQrLength) {
    throw invalidQr('the QR text', `at most ${maxQrLength} characters long`, text.length);
  }
  const fields = text.replace(/\s/g, '').split(':');
  if (fields.length !== 5) throw invalidQr('the QR text', '5 fields joined by ":"', fields.length);
  return {
    applicationName: readLabel('applicationName', fields[0]),
    applicationVersion: readLabel('applicationVersion', fields[1]),
    shardId: readLabel('shardId', fields[2]),
    ephemeralKey: readKey('ephemeralKey', fields[3]),
    commitment: readKey('commitment', fields[4]),
  };
}

/** The one form of the text that both parties hash. */
export function formatPairingQr(qr: PairingQr): string {
  const labels = [qr.applicationName, qr.applicationVersion, qr.shardId].map((label) =>
    utf8(label),
  );
  const fields = [...labels, qr.ephemeralKey, qr.commitment];
  return fields.map((field) => encode(field, { urlSafe: true, pad: true })).join(':');
}
