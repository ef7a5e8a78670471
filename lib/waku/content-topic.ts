// Content topics (23/WAKU2-TOPICS). Relay carries any string; only autosharding needs this form.
import { toHex } from '../bytes/hex.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkOptions, invalidLength, invalidType } from '../errors.js';
import { invalidText } from './quote.js';
import { checkTopicText } from './topic-text.js';

/** The parts of `/{application}/{version}/{name}/{encoding}`. */
export interface ContentTopicParts {
  application: string;
  version: string;
  name: string;
  encoding: string;
  /** Only 0, the default, is defined so far. */
  generation?: number;
}

function invalidFormat(rule: string, text: string): TypeError {
  return invalidText('ERR_HAGANE_INVALID_FORMAT', `invalid content topic format: ${rule}`, text);
}

function invalidGeneration(text: string): TypeError {
  const rule = 'generation should be a number, and only 0 is defined';
  return invalidText('ERR_HAGANE_INVALID_GENERATION', rule, text);
}

function checkPart(name: string, value: unknown): string {
  const part = checkTopicText(name, value);
  if (part !== '' && !part.includes('/')) return part;
  throw invalidFormat(`the ${name} must be neither empty nor hold a slash`, part);
}

/** A content topic, in parts. It prints, and turns to JSON, without its generation. */
export class ContentTopic {
  readonly application: string;
  readonly version: string;
  readonly name: string;
  readonly encoding: string;
  readonly generation: number;

  constructor(parts: ContentTopicParts) {
    const { application, version, name, encoding, generation = 0 } = checkOptions(parts);
    if (typeof generation !== 'number') throw invalidType('generation', 'a number', generation);
    if (generation !== 0) throw invalidGeneration(String(generation));
    this.application = checkPart('application', application);
    this.version = checkPart('version', version);
    this.name = checkPart('name', name);
    this.encoding = checkPart('encoding', encoding);
    this.generation = generation;
  }

  /** Whether all five parts are the same. */
  equals(other: ContentTopic): boolean {
    return (
      other instanceof ContentTopic &&
      other.generation === this.generation &&
      other.toString() === this.toString()
    );
  }

  /** The short form, without the generation. */
  toString(): string {
    return `/${this.application}/${this.version}/${this.name}/${this.encoding}`;
  }

  /** As `toString`. */
  toJSON(): string {
    return this.toString();
  }
}

/** Reads `/{application}/{version}/{name}/{encoding}`, with or without `/{generation}` in front. */
export function parseContentTopic(text: string): ContentTopic {
  const [lead, ...parts] = checkTopicText('contentTopic', text).split('/', 7);
  const generation = parts.length === 5 ? parts.shift() : '0';
  if (lead !== '' || parts.length !== 4 || parts.includes('')) {
    throw invalidFormat('expected /{application}/{version}/{name}/{encoding}', text);
  }
  if (!generation) {
    throw invalidText('ERR_HAGANE_MISSING_GENERATION', 'missing part: generation', text);
  }
  if (!/^0+$/.test(generation)) throw invalidGeneration(text);
  const [application, version, name, encoding] = parts;
  return new ContentTopic({ application, version, name, encoding });
}

/** The content topic under which a bridge carries a 4-byte Waku v1 topic. */
export function bridgeContentTopic(v1Topic: BytesLike): string {
  const bytes = asBytes(v1Topic, 'v1Topic', "fromHex() from 'hagane/bytes'");
  if (bytes.length !== 4) throw invalidLength('v1Topic', '4 bytes', bytes.length);
  return `/waku/1/${toHex(bytes, { prefix: true })}/rfc26`;
}
