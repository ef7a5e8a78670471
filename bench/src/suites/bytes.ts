// Byte streams and base64 beside the unchecked code that they replace. 0.67x is 1.5 times its time.
import { base64, ByteReader, ByteWriter, randomBytes } from 'hagane/bytes';
import { formatSize, raceAll, type Case } from '../race.js';

const scalarBytes = 64 * 1024;
const input = randomBytes(scalarBytes);
const floats = new Uint8Array(
  Float64Array.from({ length: scalarBytes / 8 }, (_, i) => i / 7).buffer,
);

function scalarCase(name: string, ours: () => unknown, bare: () => unknown): Case {
  return {
    name: `${name} ${formatSize(scalarBytes)}`,
    bytes: scalarBytes,
    ours: { name: 'hagane', run: ours },
    peers: [{ name: 'DataView', run: bare }],
  };
}

// Each loop is written out: one that took its method as a parameter would time the extra call.
function* scalarReads(): Generator<Case> {
  yield scalarCase(
    'readU16',
    () => {
      const reader = new ByteReader(input, 'be');
      let sum = 0;
      for (let i = 0; i < scalarBytes; i += 2) sum ^= reader.readU16();
      return sum;
    },
    () => {
      const view = new DataView(input.buffer);
      let sum = 0;
      for (let i = 0; i < scalarBytes; i += 2) sum ^= view.getUint16(i);
      return sum;
    },
  );
  yield scalarCase(
    'readU32',
    () => {
      const reader = new ByteReader(input, 'be');
      let sum = 0;
      for (let i = 0; i < scalarBytes; i += 4) sum ^= reader.readU32();
      return sum;
    },
    () => {
      const view = new DataView(input.buffer);
      let sum = 0;
      for (let i = 0; i < scalarBytes; i += 4) sum ^= view.getUint32(i);
      return sum;
    },
  );
  yield scalarCase(
    'readF64',
    () => {
      const reader = new ByteReader(floats, 'be');
      let sum = 0;
      for (let i = 0; i < scalarBytes; i += 8) sum += reader.readF64();
      return sum;
    },
    () => {
      const view = new DataView(floats.buffer);
      let sum = 0;
      for (let i = 0; i < scalarBytes; i += 8) sum += view.getFloat64(i);
      return sum;
    },
  );
}

function* scalarWrites(): Generator<Case> {
  yield scalarCase(
    'writeU16',
    () => {
      const writer = new ByteWriter('be');
      for (let i = 0; i < scalarBytes; i += 2) writer.writeU16(i & 0xffff);
      return writer.finish();
    },
    () => {
      const view = new DataView(new ArrayBuffer(scalarBytes));
      for (let i = 0; i < scalarBytes; i += 2) view.setUint16(i, i & 0xffff);
      return new Uint8Array(view.buffer);
    },
  );
  yield scalarCase(
    'writeU32',
    () => {
      const writer = new ByteWriter('be');
      for (let i = 0; i < scalarBytes; i += 4) writer.writeU32(i);
      return writer.finish();
    },
    () => {
      const view = new DataView(new ArrayBuffer(scalarBytes));
      for (let i = 0; i < scalarBytes; i += 4) view.setUint32(i, i);
      return new Uint8Array(view.buffer);
    },
  );
  yield scalarCase(
    'writeF64',
    () => {
      const writer = new ByteWriter('be');
      for (let i = 0; i < scalarBytes; i += 8) writer.writeF64(i * 0.5);
      return writer.finish();
    },
    () => {
      const view = new DataView(new ArrayBuffer(scalarBytes));
      for (let i = 0; i < scalarBytes; i += 8) view.setFloat64(i, i * 0.5);
      return new Uint8Array(view.buffer);
    },
  );
}

function* arrays(): Generator<Case> {
  for (const bytes of [4096, 65536, 1 << 20, 16 << 20]) {
    const source = randomBytes(bytes);
    const words = new Uint32Array(source.buffer);
    const [ours, theirs] = [new Uint32Array(bytes / 4), Buffer.alloc(bytes)];
    const copyAndSwap = (target: Buffer): Buffer => {
      target.set(source);
      return target.swap32();
    };
    yield {
      name: `readArray ${formatSize(bytes)}`,
      bytes,
      ours: {
        name: 'hagane',
        run: () => new ByteReader(source, 'be').readArray(ours),
        output: () => new Uint8Array(ours.buffer),
      },
      peers: [{ name: 'copy and swap32', run: () => copyAndSwap(theirs) }],
    };
    yield {
      name: `writeArray ${formatSize(bytes)}`,
      bytes,
      ours: { name: 'hagane', run: () => new ByteWriter('be').writeArray(words).finish() },
      peers: [{ name: 'copy and swap32', run: () => copyAndSwap(Buffer.allocUnsafeSlow(bytes)) }],
    };
  }
}

function* base64Cases(): Generator<Case> {
  for (const bytes of [32, 64, 256, 1024, 4096, 65536, 1 << 20]) {
    const text = base64.encode(randomBytes(bytes));
    yield {
      name: `base64 decode ${formatSize(bytes)}`,
      bytes,
      ours: { name: 'hagane', run: () => base64.decode(text) },
      peers: [
        { name: 'Buffer', run: () => Buffer.from(text, 'base64') },
        // Under 4 KiB, Buffer's result is a view of its shared pool until it is copied.
        { name: 'Buffer and a copy', run: () => new Uint8Array(Buffer.from(text, 'base64')) },
      ],
    };
  }
  const lines = base64.encodeMime(input);
  yield {
    name: `base64 decode MIME ${formatSize(input.length)}`,
    bytes: input.length,
    ours: { name: 'hagane', run: () => base64.decode(lines) },
    peers: [{ name: 'Buffer', run: () => Buffer.from(lines, 'base64') }],
  };
}

export async function run(filters: string[]): Promise<void> {
  for (const cases of [scalarReads, scalarWrites, arrays, base64Cases])
    await raceAll(cases(), filters);
}
