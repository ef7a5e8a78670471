// Bytes in JSON strings.
import { decode, encode } from '../../bytes/base64/index.js';
import { fromHex, toHex } from '../../bytes/hex.js';
import { checkString, withCode } from '../../errors.js';
import { asError } from '../../node/errors.js';

/** The values of `--rpc-payloads`. */
export const payloadEncodings = ['auto', 'base64', 'hex'] as const;
/** One of `payloadEncodings`. */
export type PayloadEncoding = (typeof payloadEncodings)[number];

/** One way to write bytes. `name` is the field's, for errors. */
export interface BytesCodec {
  read(name: string, value: unknown): Uint8Array;
  write(bytes: Uint8Array): string;
}

function badField(message: string): TypeError {
  return withCode('ERR_HAGANE_INVALID_ENCODING', new TypeError(message));
}

/** Names the field in a decoder's error. */
function reader(expected: string, from: (text: string) => Uint8Array): BytesCodec['read'] {
  return (name, value) => {
    const text = checkString(name, value);
    try {
      return from(text);
    } catch (error) {
      throw badField(`${name} must be ${expected}: ${asError(error).message}`);
    }
  };
}

/** The `base64` command breaks lines, but spaces mean plain words, which would decode to noise. */
function fromBase64(text: string): Uint8Array {
  const space = text.indexOf(' ');
  if (space < 0) return decode(text);
  throw new Error(`expected a base64 character; got a space at position ${space}`);
}

const isPrefixedHex = (text: string): boolean =>
  text.startsWith('0x') && text.length % 2 === 0 && /^0x[\da-fA-F]*$/.test(text);

const readEither = reader('base64, or 0x and pairs of hex digits', (text) =>
  isPrefixedHex(text) ? fromHex(text) : fromBase64(text),
);

const base64: BytesCodec = { read: reader('base64', fromBase64), write: (bytes) => encode(bytes) };

/** The codec of each encoding. */
export const bytesCodecs: Record<PayloadEncoding, BytesCodec> = {
  base64,
  hex: { read: reader('hex', fromHex), write: (bytes) => toHex(bytes, { prefix: true }) },
  auto: {
    ...base64,
    read(name, value) {
      const text = checkString(name, value);
      if (text.length % 4 !== 0 || !isPrefixedHex(text)) return readEither(name, text);
      const cure = 'start the node with --rpc-payloads=hex or --rpc-payloads=base64';
      throw badField(`${name} is valid both as hex and as base64; ${cure}`);
    },
  },
};
