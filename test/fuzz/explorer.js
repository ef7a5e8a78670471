// Finds what can be called, and calls it. Arguments that were accepted, or refused for a new reason,
// are tried again with one part changed. Objects that calls return are explored in turn.
import { KeyObject } from 'node:crypto';
import { Stream } from 'node:stream';
import { inspect, types } from 'node:util';
import { isClass, membersOf } from './members.js';
import { isNodeError, isProperRefusal } from './verdict.js';

const kept = { results: 64, receivers: 3, accepted: 6 };

const isPlain = (value) =>
  Object(value) === value &&
  !types.isProxy(value) &&
  Object.getPrototypeOf(value) === Object.prototype;

function invoke({ receiver, member: { value, get, set } }, args) {
  if (get) return set && args.length > 0 ? set.call(receiver, args[0]) : get.call(receiver);
  return isClass(value) ? new value(...args) : value.apply(receiver, args);
}

async function settle(result) {
  if (types.isPromise(result)) return result;
  if (!types.isGeneratorObject(result)) return result;
  await result.next();
  await result.return();
}

function show(name, args) {
  const options = {
    maxArrayLength: 8,
    maxStringLength: 60,
    showProxy: true,
    breakLength: Infinity,
  };
  return `${name}(${args.map((arg) => inspect(arg, options)).join(', ')})`;
}

export class Explorer {
  #random;
  #rules;
  /** By name, such as `sha256.text` or `Hasher#update`. */
  #entries = new Map();
  #order = [];
  #results = [];
  #acceptedByKey = new Map();
  #turn = 0;

  /**
   * `rules.value()` makes one argument. `rules.restrict(name, args)` gives the arguments that are
   * safe to pass, or undefined to skip the call. `rules.reuses(result)` may keep a result from
   * becoming an argument or being explored.
   */
  constructor(random, rules) {
    this.#random = random;
    this.#rules = { reuses: () => true, ...rules };
  }

  /** Adds the functions of a module, and of the functions and objects that it holds. */
  async addModule(subpath) {
    const visit = (object, prefix, depth) => {
      this.#addMembers(object, prefix, subpath);
      for (const [name, value] of depth < 2 ? Object.entries(object) : []) {
        if (Object(value) === value && !Array.isArray(value) && !ArrayBuffer.isView(value))
          visit(value, `${prefix}${name}.`, depth + 1);
      }
    };
    visit(await import(subpath), '', 0);
  }

  /** Adds an object's methods. */
  addObject(object, subpath) {
    if (Object(object) !== object || Array.isArray(object)) return;
    if (types.isProxy(object) || object instanceof KeyObject) return;
    this.#addMembers(object, `${object.constructor?.name}#`, subpath);
  }

  #addMembers(receiver, prefix, subpath) {
    for (const [key, member] of membersOf(receiver)) {
      const name = prefix + key;
      if (!this.#entries.has(name)) {
        const learnt = { accepted: [], refused: new Map(), options: new Set() };
        this.#entries.set(name, { name, key, subpath, receivers: [], ...learnt });
        this.#order.push(this.#entries.get(name));
      }
      this.#keep(this.#entries.get(name).receivers, { receiver, member }, kept.receivers);
    }
  }

  /** The first item stays, as it may be the only way in. */
  #keep(items, item, most) {
    items[items.length < most ? items.length : 1 + this.#random.below(most - 1)] = item;
  }

  /** Makes a call that must be accepted, to reach what chance would not. */
  async teach(name, ...args) {
    const entry = this.#entries.get(name);
    const outcome = await this.#call(entry, entry.receivers[0], args);
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  #argument(entry) {
    const random = this.#random;
    if (random.oneIn(8) && this.#results.length > 0) return random.pick(this.#results);
    if (!random.oneIn(10)) return this.#rules.value();
    if (entry.options.size > 0 && random.below(4) > 0) return this.#withOption(entry, {});
    // Learns the names of the options from the function that reads them.
    const isOption = (key) => typeof key === 'string' && !(key in Object.prototype);
    return new Proxy({}, { get: (_, key) => void (isOption(key) && entry.options.add(key)) });
  }

  #withOption(entry, options) {
    const key = this.#random.pick([...entry.options, ...Object.keys(options)]);
    return { ...options, [key]: this.#rules.value() };
  }

  #arguments(entry, arity) {
    const random = this.#random;
    const { accepted, refused } = entry;
    const known = accepted.length > 0 ? accepted : [...refused.values()].slice(-2);
    // A method of the same name, such as another hash's, probably takes the same.
    const borrowed = this.#acceptedByKey.get(entry.key);
    if (accepted.length === 0 && borrowed && random.oneIn(3)) return [...borrowed];
    if (known.length === 0 || random.oneIn(4)) {
      const same = random.oneIn(2) ? this.#argument(entry) : undefined;
      const length = random.oneIn(2) ? random.below(arity + 2) : arity;
      return Array.from({ length }, () => same ?? this.#argument(entry));
    }
    const args = [...random.pick(known)];
    const at = random.below(Math.max(args.length, arity) + Number(random.oneIn(4)));
    const changesField = isPlain(args[at]) && random.below(4) > 0;
    args[at] = changesField ? this.#withOption(entry, args[at]) : this.#argument(entry);
    return args;
  }

  async #call(entry, choice, args) {
    let result;
    try {
      result = await settle(invoke(choice, args));
    } catch (error) {
      if (!isProperRefusal(error) && !(entry.subpath === 'hagane/crypto' && isNodeError(error))) {
        throw new Error(`${show(entry.name, args)} threw a foreign error`, { cause: error });
      }
      const reason = error.message.split(/; got|Received/)[0];
      if (entry.accepted.length === 0 && !entry.refused.has(reason))
        entry.refused.set(reason, args);
      return { error };
    }
    this.#keep(entry.accepted, args, kept.accepted);
    this.#acceptedByKey.set(entry.key, args);
    const isNew = result !== undefined && result !== choice.receiver && !args.includes(result);
    if (isNew && this.#rules.reuses(result)) {
      // A call that reads a stream would wait for ever for its end.
      if (!(result instanceof Stream)) this.#keep(this.#results, result, kept.results);
      this.addObject(result, entry.subpath);
    }
    return { result };
  }

  /** Calls the next function in turn. Returns whether it accepted its arguments. */
  async step() {
    const entry = this.#order[this.#turn++ % this.#order.length];
    const choice = this.#random.pick(entry.receivers);
    const wanted = this.#arguments(entry, choice.member.value?.length ?? 0);
    const args = this.#rules.restrict(entry.name, wanted);
    return args !== undefined && 'result' in (await this.#call(entry, choice, args));
  }

  /** The names that were found, and those of them that refused every call. */
  get coverage() {
    const refusing = this.#order.filter(({ accepted }) => accepted.length === 0);
    return { found: [...this.#entries.keys()], refusing: refusing.map(({ name }) => name) };
  }
}
