// CBOR beside cbor-x, which writes whole values only. Outputs differ, so their meaning is compared.
import { Encoder } from 'cbor-x';
import { CborWriter, decode, encode } from 'hagane/cbor';
import { raceAll, type Case, type Rival } from '../race.js';

// Plain CBOR maps, without cbor-x's own record extension.
const cborX = new Encoder({ useRecords: false });

const pairs = Array.from({ length: 1000 }, (_, id) => ({ id, name: `item${id}` }));
const orders = pairs.map(({ id, name }) => ({
  id,
  name,
  price: id * 1.37,
  paid: id % 3 === 0,
  at: 1_700_000_000 + id,
}));

function writePairs(): Uint8Array {
  const writer = new CborWriter().beginArray();
  for (const { id, name } of pairs) {
    writer.beginObject();
    writer.writeField('id', id);
    writer.writeField('name', name);
    writer.endObject();
  }
  return writer.endArray().finish();
}

function writeOrders(): Uint8Array {
  const writer = new CborWriter().beginArray();
  for (const { id, name, price, paid, at } of orders) {
    writer.beginObject();
    writer.writeField('id', id);
    writer.writeField('name', name);
    writer.writeField('price', price);
    writer.writeField('paid', paid);
    writer.writeField('at', at);
    writer.endObject();
  }
  return writer.endArray().finish();
}

function writeBlocks(): Uint8Array {
  const writer = new CborWriter();
  writer.writeArray(() => {
    for (const { id, name } of pairs) {
      writer.writeObject(() => writer.writeField('id', id).writeField('name', name));
    }
  });
  return writer.finish();
}

function encoder(name: string, run: () => Uint8Array): Rival {
  return { name, run, output: (): unknown => cborX.decode(run()) };
}

function writing(name: string, value: unknown, run: () => Uint8Array): Case {
  const peers = [encoder('cbor-x', () => cborX.encode(value))];
  return { name: `cbor ${name}`, ours: encoder('hagane', run), peers };
}

function reading(name: string, value: unknown): Case {
  const bytes = Buffer.from(encode(value));
  const peers = [{ name: 'cbor-x', run: (): unknown => cborX.decode(bytes) }];
  return { name: `cbor ${name}`, ours: { name: 'hagane', run: () => decode(bytes) }, peers };
}

export async function run(filters: string[]): Promise<void> {
  const cases = [
    writing('writer 1000x2 fields', pairs, writePairs),
    writing('writer 1000x5 fields', orders, writeOrders),
    writing('blocks 1000x2 fields', pairs, writeBlocks),
    writing('encode 1000x5 fields', orders, () => encode(orders)),
    writing('encode 1x5 fields', orders[1], () => encode(orders[1])),
    writing('deterministic 1000x5', orders, () => encode(orders, { deterministic: true })),
    reading('decode 1000x5 fields', orders),
    reading('decode 1x5 fields', orders[1]),
  ];
  await raceAll(cases, filters);
}
