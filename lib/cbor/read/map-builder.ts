import { invalid, overLimit } from './errors.js';
import { costs, maxAlikeBignums, maxNameLength } from './limits.js';

const lastIndex = 2 ** 32 - 2;

function startsWithDigit(name: string): boolean {
  return name.length > 0 && name.charCodeAt(0) >= 0x30 && name.charCodeAt(0) <= 0x39;
}

/** Gathers a CBOR map: as an object while every key is text, and as a Map from then on. */
export class MapBuilder {
  private object: Record<string, unknown> = {};
  private map: Map<unknown, unknown> | undefined;
  /** The names in order, once there is one like "7", which an object would move to the front. */
  private order: string[] | undefined;
  /** How many bigint keys end in each 64 bits. */
  private bigintEndings: Map<string, number> | undefined;
  private key: unknown;
  /** The key is the name of something that objects inherit, such as `__proto__`. */
  private inherited = false;

  /**
   * Takes the next key, and returns about how much memory tables need for it.
   * A repeated key is refused, since one of its values would be lost.
   */
  setKey(key: unknown, offset: number): number {
    if (typeof key === 'bigint') this.countEnding(key, offset);
    if (typeof key === 'string' && key.length > maxNameLength) {
      throw overLimit(`a key may have ${maxNameLength} characters; got ${key.length}`, offset);
    }
    const hadTable = this.hasTable();
    this.key = key;
    let repeated: boolean;
    if (typeof key === 'string' && !this.map) {
      this.inherited = key in this.object;
      repeated = this.inherited && Object.hasOwn(this.object, key);
      if (!this.order && startsWithDigit(key)) this.prepareForIndexes();
      this.order?.push(key);
    } else {
      this.map ??= this.toMap();
      repeated = this.map.has(key);
    }
    if (repeated) throw invalid('each key once in a map', 'a duplicate key', offset);
    if (hadTable) return typeof key === 'bigint' ? 3 * costs.tableKey : costs.tableKey;
    return this.hasTable() ? costs.table : 0;
  }

  /** Takes the value for the last key. */
  setValue(value: unknown): void {
    const name = this.key as string;
    if (this.map) this.map.set(this.key, value);
    else if (!this.inherited) this.object[name] = value;
    else
      Object.defineProperty(this.object, name, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
  }

  result(): object {
    return this.map ?? this.object;
  }

  private countEnding(key: bigint, offset: number): void {
    const ending = BigInt.asUintN(64, key < 0n ? -key : key).toString(32);
    const count = (this.bigintEndings ??= new Map<string, number>()).get(ending) ?? 0;
    if (count === maxAlikeBignums) {
      throw overLimit(`${count} bignum keys of a map may share their low 64 bits`, offset);
    }
    this.bigintEndings.set(ending, count + 1);
  }

  private hasTable(): boolean {
    return this.map !== undefined || this.order !== undefined;
  }

  private prepareForIndexes(): void {
    this.order = Object.keys(this.object);
    // V8 would set 12 KB aside for a name like "1000". One huge index makes it use a table instead.
    this.object[lastIndex] = undefined;
    Reflect.deleteProperty(this.object, lastIndex);
  }

  private toMap(): Map<unknown, unknown> {
    const names = this.order ?? Object.keys(this.object);
    return new Map(names.map((name) => [name, this.object[name]]));
  }
}
