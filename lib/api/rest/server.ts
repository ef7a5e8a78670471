// REST over HTTP: a route for each operation in the OpenAPI document.
import type { FastifyInstance, FastifyReply } from 'fastify';
import { Refusal, Status } from '../../node/requests/status.js';
import { HttpStatus } from '../failure.js';
import {
  asJson,
  createServer,
  sendJson,
  sendText,
  type Backend,
  type SendFailure,
} from '../http/server.js';
import { writeJson } from '../json/json.js';
import type { ApiSettings } from '../options.js';
import { adminHandlers } from './admin.js';
import { publicHandlers, type Handler, type Handlers, type Input } from './handlers.js';
import { openapi, type Route } from './openapi.js';
import { checksOf, explain, typedQuery } from './validation.js';

/** The refusals that come before any route's own, and that no route rewords. */
const gateStatuses: number[] = [HttpStatus.forbidden, Status.tooLarge];

const sendFailure: SendFailure = (reply, failure) => {
  const { request } = reply;
  const { handler } = (request.routeOptions.config as { handler?: Handler } | undefined) ?? {};
  // nwaku calls a wrong Content-Type a bad request.
  let status = failure.status === HttpStatus.wrongMediaType ? Status.badRequest : failure.status;
  if (!gateStatuses.includes(status)) status = handler?.statusOf?.(status, failure.code) ?? status;
  // A service node may have sent any number.
  if (status < 400 || status > 599) status = Status.internalError;
  const body = handler?.failureBody?.(failure.message, request as Input);
  if (body) sendJson(reply.code(status), writeJson(body));
  else sendText(reply, { ...failure, status });
};

function bodyOf(reply: FastifyReply, result: unknown = 'OK'): string {
  return typeof result === 'string' ? result : asJson(reply, writeJson(result));
}

function addRoute(
  server: FastifyInstance,
  method: string,
  path: string,
  route: Route,
  handler: Handler,
): void {
  const schema = checksOf(route);
  server.route({
    method,
    url: path.replace(/\{(\w+)\}/g, ':$1'),
    schema,
    config: { handler },
    preValidation: schema.querystring
      ? (request, _, done) => {
          request.query = typedQuery(route, request.query as Record<string, string>);
          done();
        }
      : undefined,
    handler: async (request, reply) => bodyOf(reply, await handler.run(request as Input)),
  });
}

function whyNotFound(url: string, { restAdmin }: ApiSettings): string {
  if (url.startsWith('/admin/') && !restAdmin)
    return '/admin is off; start the node with --rest-admin';
  if (url.startsWith('/store/v1/')) return '/store/v1 is not served; use /store/v3/messages';
  return 'there is no such route; /openapi.json lists them. Percent-encode a topic in a path';
}

/** The REST server, not yet listening. */
export function createRestServer(backend: Backend, settings: ApiSettings): FastifyInstance {
  const { restAddress: address, restAllowOrigin: origins } = settings;
  const access = { address, origins, originFlag: '--rest-allow-origin' };
  const server = createServer(backend, access, sendFailure);
  const handlers: Partial<Handlers> = {
    openapi: { run: () => openapi },
    ...publicHandlers(backend.operations),
    ...(settings.restAdmin && adminHandlers(backend.operations)),
  };
  server.setSchemaErrorFormatter(explain);
  for (const [path, routes] of Object.entries(openapi.paths)) {
    for (const [method, route] of Object.entries(routes)) {
      const handler = handlers[route.operationId];
      if (handler) addRoute(server, method, path, route, handler);
    }
  }
  server.setNotFoundHandler(({ url }) => {
    throw new Refusal(Status.notFound, whyNotFound(url, settings));
  });
  return server;
}
