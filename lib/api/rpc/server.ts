// JSON-RPC over HTTP.
import type { FastifyInstance } from 'fastify';
import { Refusal, Status } from '../../node/requests/status.js';
import { HttpStatus } from '../failure.js';
import { asJson, createServer, sendJson, type Backend, type SendFailure } from '../http/server.js';
import { bytesCodecs } from '../json/bytes.js';
import type { Operations } from '../operations/operations.js';
import type { ApiSettings } from '../options.js';
import { Dispatcher, ErrorCode, errorResponse } from './dispatcher.js';
import { adminMethods, privateMethods, publicMethods, type Method } from './methods.js';

const noContent = 204;

/** What is wrong inside the body is JSON-RPC's business, and has status 200 like any response. */
const sendFailure: SendFailure = (reply, { status, message, code, cause }) => {
  const rpcCode = code === 'ERR_HAGANE_INVALID_JSON' ? ErrorCode.parse : ErrorCode.invalidRequest;
  const response = errorResponse(null, rpcCode, message);
  sendJson(reply.code(cause === 'input' ? Status.ok : status), response);
};

function createDispatcher(operations: Operations, settings: ApiSettings): Dispatcher {
  const bytes = bytesCodecs[settings.rpcPayloads];
  const methods = new Map<string, Method>();
  const flags = new Map<string, string>();
  for (const [group, missingFlag] of [
    [publicMethods(operations, bytes), ''],
    [privateMethods(operations, bytes), settings.rpcPrivate ? '' : '--rpc-private'],
    [adminMethods(operations), settings.rpcAdmin ? '' : '--rpc-admin'],
  ] as const) {
    for (const [name, method] of Object.entries(group)) {
      if (missingFlag) flags.set(name, missingFlag);
      else methods.set(name, method);
    }
  }
  return new Dispatcher(methods, flags, operations.node.parts.host.log);
}

/** The JSON-RPC server, not yet listening. */
export function createRpcServer(backend: Backend, settings: ApiSettings): FastifyInstance {
  const { rpcAddress: address, rpcAllowOrigin: origins } = settings;
  const access = { address, origins, originFlag: '--rpc-allow-origin' };
  const server = createServer(backend, access, sendFailure);
  const dispatcher = createDispatcher(backend.operations, settings);
  // nwaku answers on any path.
  server.post('*', async ({ body }, reply) => {
    const answer = await dispatcher.answer(body);
    return answer === undefined ? reply.code(noContent).send() : asJson(reply, answer);
  });
  server.setNotFoundHandler((_, reply) => {
    void reply.header('allow', 'POST');
    throw new Refusal(HttpStatus.wrongMethod, 'a JSON-RPC request must be a POST');
  });
  return server;
}
