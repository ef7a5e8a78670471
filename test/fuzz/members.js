// Which members of an object the product offers its users.
import * as crypto from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import * as stream from 'node:stream';

const builtIn = new Set();
const globals = Object.values(Object.getOwnPropertyDescriptors(globalThis)).map((it) => it.value);
for (const value of [...globals, Buffer, ...Object.values(stream), ...Object.values(crypto)]) {
  for (const start of [value, value?.prototype]) {
    for (let link = start; Object(link) === link; link = Object.getPrototypeOf(link))
      builtIn.add(link);
  }
}

/** Each class's text in the type declarations, where alone a member shows as private or internal. */
const declarations = new Map();
const dist = new URL('../../dist/', import.meta.url);
for (const path of readdirSync(dist, { recursive: true }).filter((it) => it.endsWith('.d.ts'))) {
  const classes = readFileSync(new URL(path, dist), 'utf8').matchAll(
    /\bclass (\w+)[^\n]*\{\n.*?^\}/gms,
  );
  for (const [text, name] of classes) declarations.set(name, (declarations.get(name) ?? '') + text);
}

export const isClass = (value) => /^class\b/.test(Function.prototype.toString.call(value));

function isDeclared(owner, name) {
  const text = declarations.get(owner?.name);
  const pattern = new RegExp(`^ {4}((static|readonly|get|set) )*${name}\\b`, 'm');
  return text === undefined || pattern.test(text);
}

function isPublic(holder, name, { get, value }) {
  if (!(get || typeof value === 'function') || !/^(?!constructor$)[a-zA-Z]\w*$/.test(name))
    return false;
  if (value && isClass(value)) return isDeclared(value, 'constructor');
  return isDeclared(typeof holder === 'function' ? holder : holder.constructor, name);
}

/** The descriptors of its methods and accessors, by name. */
export function membersOf(object) {
  const members = new Map();
  const first = ArrayBuffer.isView(object) ? Object.getPrototypeOf(object) : object;
  for (let link = first; link && !builtIn.has(link); link = Object.getPrototypeOf(link)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      if (!members.has(name) && isPublic(link, name, member)) members.set(name, member);
    }
  }
  return members;
}
