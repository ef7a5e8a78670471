// Options from flags, HAGANE_ variables and a config file, in that order of precedence.
import { invalidOption } from '../../errors.js';
import { hideSecrets } from '../../node/log.js';
import { path } from '../../node/options/kinds.js';
import {
  flagOf,
  resolveOptions,
  type OptionTable,
  type Settings,
} from '../../node/options/table.js';
import { quote } from '../../waku/quote.js';
import { readConfigFile } from './config-file.js';
import { nearest } from './nearest.js';
import { checkLacked, lackedOptions } from './nwaku.js';

const prefix = 'HAGANE_';
/** Variables that are for the addon and its build. */
const otherVariables = /^HAGANE_(CPU|NO_\w+)$/;

/** Values by their option's key, each with what its user called it. */
type Given = Map<string, { name: string; value: unknown }>;

/** So that `tcp-port`, `tcp_port`, `TCP_PORT` and `tcpPort` are one. */
const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
const fileKeyOf = (key: string): string => flagOf(key).slice(2);
const variableOf = (key: string): string =>
  prefix + fileKeyOf(key).replaceAll('-', '_').toUpperCase();

/** nwaku's files write an empty string or list for what is not set. */
function withoutEmpty(given: Given): Given {
  const isEmpty = (value: unknown): boolean =>
    value === '' || (Array.isArray(value) && value.length === 0);
  return new Map([...given].filter(([, { value }]) => !isEmpty(value)));
}

/** Notes an option, or checks one of nwaku's. Returns whether it was either. */
function note(
  table: OptionTable,
  given: Given,
  word: string,
  entry: { name: string; value: unknown },
): boolean {
  const key = Object.keys(table).find((each) => plain(each) === plain(word));
  const lacked = lackedOptions.find((each) => plain(each.key) === plain(word));
  if (key === undefined) {
    if (lacked) checkLacked(lacked, entry.name, entry.value);
    return lacked !== undefined;
  }
  const earlier = given.get(key);
  if (earlier) throw invalidOption(`${entry.name} repeats ${earlier.name}`);
  given.set(key, entry);
  return true;
}

/** A variable far from any option is only reported: Kubernetes adds some for each service. */
function fromVariables(table: OptionTable, strays: string[]): Given {
  const given: Given = new Map();
  for (const [name, text = ''] of Object.entries(process.env)) {
    // A file of variables from Windows leaves a CR on each.
    const value = text.trim();
    if (!name.startsWith(prefix) || otherVariables.test(name) || value === '') continue;
    const word = name.slice(prefix.length);
    if (note(table, given, word, { name, value })) continue;
    const { match, isSlip } = nearest(plain(word), Object.keys(table));
    if (isSlip)
      throw invalidOption(`unknown variable ${quote(name)}. Did you mean ${variableOf(match)}?`);
    strays.push(name);
  }
  for (const [key, entry] of given) {
    if (table[key].kind.isList) entry.value = String(entry.value).match(/[^\s,]+/g) ?? [];
  }
  return withoutEmpty(given);
}

/** What TOML made of a value that no option could take, and the cure. */
function misreading(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map(misreading).find(Boolean);
  // Such as a key that starts with 0x.
  if (typeof value === 'bigint') return 'is too large for a number; text needs quotes';
  if (value instanceof Date) return 'is a date; text needs quotes';
  if (typeof value !== 'object') return undefined;
  return 'is a table; keys must be at the top level, such as rest-port = 8645';
}

async function fromFile(table: OptionTable, file: string): Promise<Given> {
  const given: Given = new Map();
  const place = ` in ${quote(file, 1000)}`;
  for (const [word, value] of Object.entries(await readConfigFile(file))) {
    const name = hideSecrets(quote(word)) + place;
    const fault = misreading(value);
    if (fault) throw invalidOption(`${name} ${fault}`);
    if (!note(table, given, word, { name, value })) {
      const { match } = nearest(plain(word), Object.keys(table));
      throw invalidOption(`unknown key ${name}. Did you mean ${fileKeyOf(match)}?`);
    }
  }
  const set = withoutEmpty(given);
  if (set.has('configFile'))
    throw invalidOption(`config-file${place}: one file cannot name another`);
  return set;
}

/** Checks the options from all sources. `strayVariables` start with HAGANE_ but are no option. */
export async function gatherSettings<Table extends OptionTable>(
  table: Table,
  flags: Record<string, unknown>,
): Promise<{ settings: Settings<Table>; strayVariables: string[] }> {
  const strayVariables: string[] = [];
  const direct = fromVariables(table, strayVariables);
  for (const [key, value] of Object.entries(flags)) direct.set(key, { name: flagOf(key), value });
  const file = direct.get('configFile');
  const filed = file ? await fromFile(table, path.parse(file.name, file.value)) : [];
  const given: Given = new Map([...filed, ...direct]);
  const values = Object.fromEntries([...given].map(([key, { value }]) => [key, value]));
  const settings = resolveOptions(table, values, (key) => given.get(key)?.name ?? flagOf(key));
  return { settings, strayVariables };
}
