// The public test vectors are not part of the project. HAGANE_VECTORS names their folder.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, test } from 'vitest';
import { root } from './process.js';

const folder = process.env.HAGANE_VECTORS ?? join(root, '../shared/vectors');

/** A `describe` that skips, and says so, where the vectors are absent. */
export function describeVectors(name, body) {
  if (existsSync(folder)) return describe(name, body);
  process.stderr.write(`Skipped "${name}": no public vectors found (set HAGANE_VECTORS).\n`);
  return test.skip(name);
}

/** The text of a vector file, whether or not it is gzipped. */
export function readVectors(name) {
  const path = join(folder, name);
  return String(existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`)));
}

/**
 * Records of `Name = value` or `NAME: value` lines. A name that repeats starts the next record, a
 * bare word such as FAIL is `true`, and each record carries the `[Name = value]` headers above it.
 */
export function readRecords(name) {
  const records = [];
  const headers = {};
  let fields;
  for (const line of readVectors(name).split(/\r?\n/)) {
    const match = /^(\[?)([\w ]+?)\s*(?:[=:]\s*(.*?))?\]?\s*$/.exec(line.trim());
    if (!match) continue;
    const [, bracket, key, value = true] = match;
    if (bracket) {
      headers[key] = value;
      fields = undefined;
      continue;
    }
    if (!fields || fields.has(key)) {
      fields = new Set();
      records.push({ ...headers });
    }
    fields.add(key);
    records.at(-1)[key] = value;
  }
  if (records.length === 0) throw new Error(`${name} holds no records`);
  return records;
}
