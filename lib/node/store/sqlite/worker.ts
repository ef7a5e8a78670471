// The database's thread: it answers the opening, then each call, in order.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { asError, codeOf } from '../../errors.js';
import { damaged } from '../migrate.js';
import { connect } from './connect.js';
import { Operations } from './operations.js';

/** A call of one of `Operations`. */
export type Call = [method: keyof Operations, argument: unknown];
/** Its outcome. An Error would lose its code on the way. */
export type Reply = { result: unknown } | { failure: { message: string; code: string } };

const port = parentPort as MessagePort;
/** Once damage has shown, nothing more is read or written: a write could spread it. */
let damage: Reply | undefined;

function failureOf(thrown: unknown): Reply {
  const { message } = asError(thrown);
  const isDamage = /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(thrown)) || message.includes('malformed');
  const error = isDamage ? damaged(message) : asError(thrown);
  const reply = { failure: { message: error.message, code: codeOf(error) } };
  if (isDamage) damage = reply;
  return reply;
}

function perform(operations: Operations, [method, argument]: Call): Reply {
  try {
    return damage ?? { result: operations[method](argument as never) };
  } catch (error) {
    return failureOf(error);
  }
}

try {
  const operations = new Operations(await connect(workerData as string | undefined));
  port.on('message', (call: Call) => {
    port.postMessage(perform(operations, call));
    if (call[0] === 'close') port.close();
  });
  port.postMessage({ result: undefined });
} catch (error) {
  port.postMessage(failureOf(error));
}
