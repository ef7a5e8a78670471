// What every one of the node's HTTP servers has: limits, the guard, health and metrics.
import { fastify, type FastifyInstance, type FastifyReply } from 'fastify';
import { asError, codeOf } from '../../node/errors.js';
import { Refusal, Status } from '../../node/requests/status.js';
import { failureOf, HttpStatus, type Failure } from '../failure.js';
import { readJson, writeJson } from '../json/json.js';
import type { Metrics } from '../metrics.js';
import type { Operations } from '../operations/operations.js';
import { createGuard, type Access } from './guard.js';

/** Four of the longest messages in hex, or a full batch of ordinary ones. */
const maxBodyBytes = 16 * 1024 * 1024;
/** Room for a store query with a thousand hashes. */
const maxHeaderBytes = 128 * 1024;
const maxConnections = 10_000;
const requestTimeoutMs = 30_000;

/** How fastify's own refusals are put. */
const fastifyRefusals: Partial<Record<string, [status: number, description: string]>> = {
  FST_ERR_CTP_BODY_TOO_LARGE: [Status.tooLarge, `a body must have at most ${maxBodyBytes} bytes`],
  FST_ERR_CTP_INVALID_MEDIA_TYPE: [
    HttpStatus.wrongMediaType,
    'Content-Type must be application/json',
  ],
  FST_ERR_CTP_INVALID_CONTENT_LENGTH: [Status.badRequest, 'the body must match Content-Length'],
  FST_ERR_BAD_URL: [Status.badRequest, 'the URL must be percent-encoded UTF-8'],
  ECONNRESET: [Status.badRequest, 'the request was cut off'],
};

/** What all servers of one node share. */
export interface Backend {
  operations: Operations;
  metrics: Metrics;
}

/** Answers a failed request. */
export type SendFailure = (reply: FastifyReply, failure: Failure) => void;

/** Marks text as JSON, for a handler to return. Returning the reply would make fastify watch it. */
export function asJson(reply: FastifyReply, json: string): string {
  void reply.header('content-type', 'application/json; charset=utf-8');
  return json;
}

/** Answers with text that is JSON. */
export function sendJson(reply: FastifyReply, json: string): void {
  void reply.send(asJson(reply, json));
}

/** Answers a failure as plain text. */
export function sendText(reply: FastifyReply, { status, message }: Failure): void {
  void reply.code(status).header('x-content-type-options', 'nosniff').send(message);
}

function addMonitoring(server: FastifyInstance, { operations, metrics }: Backend): void {
  server.get('/health', { exposeHeadRoute: true }, (_, reply) => {
    const report = operations.health();
    const status = report.nodeHealth === 'READY' ? Status.ok : Status.unavailable;
    sendJson(reply.code(status), writeJson(report));
  });
  server.get('/metrics', async (_, reply) =>
    reply.type(metrics.contentType).send(await metrics.text()),
  );
}

/** A server that has `/health` and `/metrics`, and is not yet listening. */
export function createServer(backend: Backend, access: Access, fail: SendFailure): FastifyInstance {
  const { log, counters } = backend.operations.node.parts.host;
  const guard = createGuard(access, counters);

  function onError(error: unknown, _: unknown, reply: FastifyReply): void {
    const known = fastifyRefusals[codeOf(error)];
    fail(reply, failureOf(known ? new Refusal(...known) : error, log));
  }

  const server = fastify({
    bodyLimit: maxBodyBytes,
    requestTimeout: requestTimeoutMs,
    http: {
      maxHeaderSize: maxHeaderBytes,
      // Node gives a request the longer of the two times, and this one defaults to a minute.
      headersTimeout: requestTimeoutMs,
      connectionsCheckingInterval: 5000,
    },
    routerOptions: { maxParamLength: maxHeaderBytes, ignoreTrailingSlash: true },
    // A HEAD would drain a poll cache, and return nothing.
    exposeHeadRoutes: false,
    frameworkErrors: onError,
    // By default the validator would turn a wrong type into the right one.
    ajv: { customOptions: { coerceTypes: false } },
  });
  server.server.maxConnections = maxConnections;
  server.setErrorHandler(onError);
  server.addHook('onRequest', (request, reply, done) => {
    guard(request, reply);
    if (request.method === 'OPTIONS') void reply.send();
    else done();
  });
  server.removeAllContentTypeParsers();
  server.addContentTypeParser<Buffer>(
    'application/json',
    { parseAs: 'buffer' },
    (_, body, done) => {
      let value: unknown;
      try {
        value = readJson(body);
      } catch (error) {
        done(asError(error));
        return;
      }
      done(null, value);
    },
  );
  addMonitoring(server, backend);
  return server;
}
