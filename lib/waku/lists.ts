import { asBytes } from '../bytes/input.js';
import { checkString, invalidType } from '../errors.js';

/** Any iterable as an array of checked items. A string is refused: it would fall into letters. */
export function checkList<Item>(
  name: string,
  list: unknown,
  check: (item: unknown) => Item,
): Item[] {
  if (typeof list !== 'object' || list === null || !(Symbol.iterator in list)) {
    throw invalidType(name, 'an array or another iterable', list);
  }
  if (ArrayBuffer.isView(list)) asBytes(list, name); // refuses one that has lost its memory
  return Array.from(list as Iterable<unknown>, (item) => check(item));
}

/** `checkList` for strings. */
export function checkStrings(name: string, list: unknown): string[] {
  return checkList(name, list, (item) => checkString(`each of ${name}`, item));
}
