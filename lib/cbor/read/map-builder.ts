import { CollisionCounter, maxComparisons, uncheckedKeys } from './collisions.js';
import { invalid, overLimit } from './errors.js';
import { costs, maxNameLength } from './limits.js';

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
  private collisions: CollisionCounter | undefined;
  private key: unknown;
  /** The key is the name of something that objects inherit, such as `__proto__`. */
  private inherited = false;

  /**
   * Takes the next key, and returns about how much memory tables need for it.
   * A repeated key is refused, since one of its values would be lost.
   */
  setKey(key: unknown, offset: number): number {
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
      this.map ??= this.toMap(offset);
      this.checkCollisions(this.map, key, offset);
      repeated = this.map.has(key);
    }
    if (repeated) throw invalid('each key once in a map', 'a duplicate key', offset);
    if (hadTable) return costs.tableKey;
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

  private checkCollisions(map: Map<unknown, unknown>, key: unknown, offset: number): void {
    if (map.size < uncheckedKeys) return;
    if ((this.collisions ??= new CollisionCounter()).admits(map, key)) return;
    const limit = `a map may need ${maxComparisons} comparisons for each key`;
    throw overLimit(`${limit}; got keys that collide in V8's hash table`, offset);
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

  private toMap(offset: number): Map<unknown, unknown> {
    const map = new Map<unknown, unknown>();
    for (const name of this.order ?? Object.keys(this.object)) {
      this.checkCollisions(map, name, offset);
      map.set(name, this.object[name]);
    }
    return map;
  }
}
