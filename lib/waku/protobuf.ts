// Protobuf codecs, described as tables. A nested message is a `bytes` field that its own codec
// reads, so that a WakuMessage travels through the node in the bytes that it came in.
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { withCode } from '../errors.js';

interface Scalars {
  bool: boolean;
  bytes: Uint8Array;
  sint64: bigint;
  string: string;
  uint32: number;
  uint64: bigint;
}

type Kind = keyof Scalars;
type Field = readonly [number: number, kind: Kind, list?: 'repeated' | 'packed'];
type Schema = Record<string, Field>;

/** A message of this schema. Whatever is present is written, even when zero or empty. */
export type Fields<Of extends Schema> = {
  -readonly [Name in keyof Of]?: Of[Name][2] extends string
    ? readonly Scalars[Of[Name][1]][]
    : Scalars[Of[Name][1]];
};

/** Both directions of one message type. Decoded bytes are views of the input. */
export interface Codec<Message> {
  encode(message: Message): Uint8Array;
  decode(bytes: Uint8Array): Message;
}

// Topics are hashed as bytes, so a decoder must neither mend nor trim them.
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const decodeText = (bytes: Uint8Array): string => strictUtf8.decode(bytes);

/** A writer keeps its memory for the next message, unless that has grown past this. */
const keptWriterSize = 1 << 20;
let spareWriter: BinaryWriter | undefined;

function wireTypeOf(kind: Kind): WireType {
  return kind === 'bytes' || kind === 'string' ? WireType.LengthDelimited : WireType.Varint;
}

function writeField(writer: BinaryWriter, [number, kind, list]: Field, value: unknown): void {
  const items = (list ? value : [value]) as never[];
  if (list !== 'packed') {
    for (const item of items) writer.tag(number, wireTypeOf(kind))[kind](item);
  } else if (items.length > 0) {
    writer.tag(number, WireType.LengthDelimited).fork();
    for (const item of items) writer[kind](item);
    writer.join();
  }
}

/** Adds one occurrence of a repeated field, which for numbers may be a packed run. */
function readItems(reader: BinaryReader, kind: Kind, wireType: WireType, items: unknown[]): void {
  if (wireType === wireTypeOf(kind)) {
    items.push(reader[kind]());
    return;
  }
  const run = new BinaryReader(reader.bytes());
  while (run.pos < run.len) items.push(run[kind]());
}

/** The codec for `schema`. `name` is for errors. */
export function protobuf<const Of extends Schema>(name: string, schema: Of): Codec<Fields<Of>> {
  const fields = Object.entries(schema);
  const byNumber = new Map(fields.map((entry) => [entry[1][0], entry]));

  function read(reader: BinaryReader): Record<string, unknown> {
    const message: Record<string, unknown> = {};
    while (reader.pos < reader.len) {
      const [number, wireType] = reader.tag();
      const known = byNumber.get(number);
      if (!known) {
        reader.skip(wireType, number);
        continue;
      }
      const [key, [, kind, list]] = known;
      if (wireType !== wireTypeOf(kind) && !(list && wireType === WireType.LengthDelimited)) {
        throw new Error(`${key} has wire type ${wireType}`);
      }
      if (list) readItems(reader, kind, wireType, (message[key] ??= []) as unknown[]);
      else message[key] = reader[kind]();
    }
    return message;
  }

  return {
    encode(message) {
      const writer = spareWriter ?? new BinaryWriter();
      spareWriter = undefined;
      for (const [key, field] of fields) {
        if (message[key] !== undefined) writeField(writer, field, message[key]);
      }
      const bytes = writer.finish();
      if (bytes.length <= keptWriterSize) spareWriter = writer;
      return bytes;
    },
    decode(bytes) {
      try {
        return read(new BinaryReader(bytes, decodeText)) as Fields<Of>;
      } catch (cause) {
        const message = `expected a ${name} in protobuf; got ${bytes.length} bytes that are not one (${(cause as Error).message})`;
        throw withCode('ERR_HAGANE_INVALID_PROTOBUF', new TypeError(message, { cause }));
      }
    },
  };
}
