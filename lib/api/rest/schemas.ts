// The shapes of REST's requests and responses, as OpenAPI 3.0 writes them.

/** The part of OpenAPI's schema language that we use. */
export interface Schema {
  $ref?: string;
  type?: 'object' | 'array' | 'string' | 'integer' | 'number' | 'boolean';
  format?: string;
  description?: string;
  nullable?: boolean;
  default?: unknown;
  enum?: string[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema;
  required?: string[];
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  minLength?: number;
  pattern?: string;
  minimum?: number;
  maximum?: number;
}

/** What a reference to a named schema starts with. */
export const refPrefix = '#/components/schemas/';

/** Any string. */
export const text: Schema = { type: 'string' };
/** A string that is not empty. */
export const word: Schema = { type: 'string', minLength: 1 };
/** A whole number from 0 up. */
export const count: Schema = { type: 'integer', minimum: 0 };
/** A message's hash. */
export const hash: Schema = { type: 'string', pattern: '^(0[xX])?[0-9a-fA-F]{64}$' };
/** A time. */
export const time: Schema = {
  type: 'integer',
  format: 'int64',
  description: 'Unix time in nanoseconds; 0 is the same as none',
};

/** An array. */
export const listOf = (items: Schema, minItems?: number): Schema => ({
  type: 'array',
  items,
  minItems,
});

/** A reference to one of `schemas`. */
export const ref = (name: string): Schema => ({ $ref: refPrefix + name });

/** As in nwaku, an optional field may be null, and unknown fields are ignored. */
function object(required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema {
  const properties = { ...required };
  for (const [name, schema] of Object.entries(optional)) {
    properties[name] = schema.type ? { ...schema, nullable: true } : schema;
  }
  const names = Object.keys(required);
  return { type: 'object', properties, required: names.length > 0 ? names : undefined };
}

const base64: Schema = { type: 'string', format: 'byte' };
const status: Schema = { type: 'string', enum: ['READY', 'NOT_READY'] };
const mapOf = (values: Schema): Schema => ({ type: 'object', additionalProperties: values });

/** The named schemas. */
export const schemas: Record<string, Schema> = {
  Message: object(
    { payload: { ...base64, minLength: 1 }, contentTopic: word },
    {
      version: { ...count, maximum: 2 ** 32 - 1 },
      timestamp: time,
      meta: base64,
      ephemeral: { type: 'boolean' },
      proof: base64,
    },
  ),
  Info: object({ listenAddresses: listOf(text) }),
  Health: object({ nodeHealth: status, protocolsHealth: listOf(mapOf(text)) }),
  PushRequest: object({ message: ref('Message') }, { pubsubTopic: text }),
  PushResponse: object({}, { relayPeerCount: count, statusDesc: text }),
  FilterRequest: object(
    { requestId: text, contentFilters: listOf(word, 1) },
    { pubsubTopic: text },
  ),
  FilterRequestId: object({ requestId: text }),
  FilterResponse: object({ requestId: text, statusDesc: text }),
  FilterSubscription: object({
    peerId: text,
    filterCriteria: listOf(object({ pubsubTopic: text, contentTopic: text })),
  }),
  StoreResponse: object(
    {
      requestId: text,
      statusCode: count,
      statusDesc: text,
      messages: listOf(
        object({ messageHash: hash }, { message: ref('Message'), pubsubTopic: text }),
      ),
    },
    { paginationCursor: hash },
  ),
  Peer: object({
    multiaddr: text,
    protocols: listOf(text),
    shards: listOf(count),
    connected: { type: 'string', enum: ['Connected', 'CanConnect'] },
    agent: text,
    origin: { type: 'string', enum: ['Static', 'UnknownOrigin'] },
  }),
  PeersOfShard: object({ shard: count, peers: listOf(ref('Peer')) }),
  PeerStats: mapOf(mapOf(count)),
};
