// From the OpenAPI document to fastify's checks.
import type { FastifySchema, FastifySchemaValidationError } from 'fastify';
import { withCode } from '../../errors.js';
import { readNumber } from '../json/json.js';
import type { Route } from './openapi.js';
import { refPrefix, schemas, type Schema } from './schemas.js';

/** Resolves references. The validator knows no bigint, so `readTime` checks each int64. */
function inline(schema: Schema): Schema {
  const { $ref, format, items, properties, ...rest } = schema;
  if ($ref) return inline(schemas[$ref.slice(refPrefix.length)]);
  if (format === 'int64') return {};
  const fields = Object.entries(properties ?? {}).map(
    ([name, each]) => [name, inline(each)] as const,
  );
  return {
    ...rest,
    ...(items && { items: inline(items) }),
    ...(properties && { properties: Object.fromEntries(fields) }),
  };
}

function parametersIn(place: string, { parameters }: Route): Schema | undefined {
  const own = parameters.filter((parameter) => parameter.in === place);
  if (own.length === 0) return undefined;
  const properties = Object.fromEntries(own.map(({ name, schema }) => [name, schema]));
  return inline({ type: 'object', properties });
}

/** What fastify checks before a route's handler runs. */
export function checksOf(route: Route): FastifySchema {
  const body = route.requestBody?.content['application/json']?.schema;
  const [params, querystring] = [parametersIn('path', route), parametersIn('query', route)];
  return {
    ...(body && { body: inline(body) }),
    ...(params && { params }),
    ...(querystring && { querystring }),
  };
}

/** The words that nwaku takes for a switch. */
const switches = new Map([
  ...['true', 'yes', 'y', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', 'off', '0'].map((word) => [word, false] as const),
]);

/** Text that is not of the type stays text, for the validator to refuse. */
function convert({ type }: Schema, given: string | string[]): unknown {
  if (type === 'array') return [given].flat().flatMap((each) => each.split(','));
  if (typeof given !== 'string') return given;
  if (type === 'boolean') return switches.get(given.toLowerCase()) ?? given;
  return type === 'integer' && /^-?(0|[1-9]\d{0,30})(\.\d{1,30})?$/.test(given)
    ? readNumber(given)
    : given;
}

/** Gives a query's values their types. As in nwaku, an empty value is the same as none. */
export function typedQuery(
  route: Route,
  query: Partial<Record<string, string | string[]>>,
): object {
  return Object.fromEntries(
    route.parameters.flatMap(({ name, schema }) => {
      const given = query[name];
      return given ? [[name, convert(schema, given)]] : [];
    }),
  );
}

/** The error for a request that fails its checks, such as "message.payload must be string". */
export function explain([fault]: FastifySchemaValidationError[], part: string): Error {
  const field = fault.instancePath.slice(1).replaceAll('/', '.');
  const name = /^[a-z]/i.test(field) ? field : `the ${part}${field && `'s item ${field}`}`;
  const rule = (fault.message ?? 'is invalid').replace(
    'NOT have fewer than 1 characters',
    'not be empty',
  );
  return withCode('ERR_HAGANE_INVALID_REQUEST', new TypeError(`${name} ${rule}`));
}
