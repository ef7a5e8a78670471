// JSON-RPC 2.0: requests, notifications and batches.
import { withCode } from '../../errors.js';
import { hideSecrets, type Logger } from '../../node/log.js';
import { invalidText, quote } from '../../waku/quote.js';
import { breather } from '../breather.js';
import { failureOf } from '../failure.js';
import { isJsonNumber, isJsonObject, writeJson } from '../json/json.js';
import type { Method } from './methods.js';

const maxBatchCalls = 1000;
/** Once a batch's answers are this long, its other calls are refused and not run. */
const maxBatchAnswerLength = 64 * 1024 * 1024;

/** The error codes of JSON-RPC 2.0. `failed` is the first that it leaves to servers. */
export const ErrorCode = {
  parse: -32_700,
  invalidRequest: -32_600,
  unknownMethod: -32_601,
  invalidParams: -32_602,
  internal: -32_603,
  failed: -32_000,
} as const;

const codeByCause = {
  input: ErrorCode.invalidParams,
  bug: ErrorCode.internal,
  state: ErrorCode.failed,
};

interface Call {
  method: string;
  params?: unknown[] | Record<string, unknown> | null;
  /** Absent in a notification. */
  id?: unknown;
}

/** The text of a response that is an error. */
export function errorResponse(id: unknown, code: number, message: string): string {
  return writeJson({ jsonrpc: '2.0', id, error: { code, message } });
}

const isId = (id: unknown): boolean => typeof id === 'string' || id === null || isJsonNumber(id);

function faultOf(call: unknown): string | undefined {
  if (!isJsonObject(call)) return 'a request must be an object';
  const { jsonrpc, method, params, id = null } = call;
  if (jsonrpc !== '2.0') return 'jsonrpc must be "2.0"';
  if (typeof method !== 'string') return 'method must be a string';
  if (!isId(id)) return 'id must be a string, a number or null';
  const isStructured = Array.isArray(params) || isJsonObject(params ?? {});
  return isStructured ? undefined : 'params must be an array or an object';
}

function inOrder({ params: names }: Method, given: Call['params']): unknown[] {
  const params = given ?? [];
  if (Array.isArray(params)) {
    if (params.length <= names.length) return params;
    const message = `params must be [${names.join(', ')}]; got ${params.length} values`;
    throw withCode('ERR_HAGANE_INVALID_LENGTH', new RangeError(message));
  }
  const stray = Object.keys(params).find((name) => !names.includes(name));
  if (stray === undefined) return names.map((name) => params[name]);
  throw invalidText('ERR_HAGANE_INVALID_OPTION', `params must be [${names.join(', ')}]`, stray);
}

/** Runs calls. Each answer is a response's text, or nothing for a notification. */
export class Dispatcher {
  readonly #methods: ReadonlyMap<string, Method>;
  readonly #flags: ReadonlyMap<string, string>;
  readonly #log: Logger;

  /** `flags` has, for each method that is off, the flag that turns it on. */
  constructor(
    methods: ReadonlyMap<string, Method>,
    flags: ReadonlyMap<string, string>,
    log: Logger,
  ) {
    this.#methods = methods;
    this.#flags = flags;
    this.#log = log;
  }

  answer(body: unknown): Promise<string | undefined> {
    return Array.isArray(body) ? this.#answerBatch(body) : this.#answerCall(body);
  }

  /** Calls take effect in their order. Publishes overlap, so that the store commits them together. */
  async #answerBatch(calls: unknown[]): Promise<string | undefined> {
    if (calls.length === 0 || calls.length > maxBatchCalls) {
      const message = `a batch must have 1 to ${maxBatchCalls} calls; got ${calls.length}`;
      return errorResponse(null, ErrorCode.invalidRequest, message);
    }
    const answers: Promise<string | undefined>[] = [];
    const breathe = breather();
    let [settled, length] = [0, 0];
    for (const call of calls) {
      const overlaps = isJsonObject(call) && this.#methods.get(call.method as string)?.overlaps;
      if (!overlaps) while (settled < answers.length) await answers[settled++];
      const answer = this.#answerCall(call, length > maxBatchAnswerLength);
      answers.push(answer);
      if (!overlaps) length += (await answer)?.length ?? 0;
      await breathe();
    }
    const responses = (await Promise.all(answers)).filter((answer) => answer !== undefined);
    return responses.length > 0 ? `[${responses.join(',')}]` : undefined;
  }

  async #answerCall(given: unknown, isOverLimit = false): Promise<string | undefined> {
    const fault = faultOf(given);
    if (fault) {
      const id = isJsonObject(given) && isId(given.id) ? given.id : null;
      return errorResponse(id, ErrorCode.invalidRequest, fault);
    }
    const { method: name, params, id } = given as Call;
    const fail = (code: number, message: string): string | undefined =>
      id === undefined ? undefined : errorResponse(id, code, message);
    const method = this.#methods.get(name);
    if (!method) return fail(ErrorCode.unknownMethod, this.#whyUnknown(name));
    if (isOverLimit) {
      return fail(
        ErrorCode.failed,
        `not run: the batch's answers passed ${maxBatchAnswerLength} bytes`,
      );
    }
    try {
      const result = (await method.run(inOrder(method, params))) ?? true;
      if (id === undefined) return undefined;
      return `{"jsonrpc":"2.0","id":${writeJson(id)},"result":${writeJson(result)}}`;
    } catch (error) {
      const { cause, message } = failureOf(error, this.#log);
      return fail(codeByCause[cause], message);
    }
  }

  #whyUnknown(name: string): string {
    const flag = this.#flags.get(name);
    if (flag) return `${name} is off; start the node with ${flag}`;
    return `there is no method ${hideSecrets(quote(name))}`;
  }
}
