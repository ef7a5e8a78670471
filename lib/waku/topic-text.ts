// The one rule that holds for every topic, of whatever form.
import { checkString } from '../errors.js';
import { checkList } from './lists.js';
import { invalidText } from './quote.js';

/** Topics travel and are hashed as UTF-8, in which a lone surrogate would make another topic. */
export function checkTopicText(name: string, value: unknown): string {
  const text = checkString(name, value);
  if (text.isWellFormed()) return text;
  throw invalidText('ERR_HAGANE_INVALID_FORMAT', `${name} must have no lone surrogate`, text);
}

/** The same for each of a list. */
export function checkTopicTexts(name: string, list: unknown): string[] {
  return checkList(name, list, (item) => checkTopicText(`each of ${name}`, item));
}
