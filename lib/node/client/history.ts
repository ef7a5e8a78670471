// History as one ordered stream, from stores that each may lack some of it.
import type { Envelope } from '../../waku/envelope.js';
import { unlessAborted, within } from '../deadline.js';
import { Status } from '../requests/status.js';
import { maxContentTopics } from '../store/query.js';
import { inRuns, pagesOf } from './pages.js';
import type { Pool } from './pool.js';
import { isRefusal, type ServiceNode } from './service-node.js';

/** The time range of a read, in nanoseconds, and what ends it early. */
export interface Reading {
  from?: bigint;
  to?: bigint;
  timeout: number;
  signal?: AbortSignal;
  /** Aborts when the client stops. */
  stopping: AbortSignal;
}

interface Topics {
  pubsubTopic: string;
  contentTopics: string[];
}

/** The order of every store: by timestamp, then by hash. */
function compare(a: Envelope, b: Envelope): number {
  const difference = (a.message.timestamp ?? 0n) - (b.message.timestamp ?? 0n);
  return difference === 0n ? Buffer.compare(a.hash, b.hash) : Number(difference);
}

/** Ordered streams as one. It holds one message of each. */
async function* merged(streams: AsyncIterator<Envelope>[]): AsyncGenerator<Envelope> {
  const next = async (stream: AsyncIterator<Envelope>): Promise<Envelope | undefined> => {
    const result = await stream.next();
    return result.done ? undefined : result.value;
  };
  const heads = await Promise.all(streams.map(next));
  for (;;) {
    let first: Envelope | undefined;
    for (const head of heads) if (head && (!first || compare(head, first) < 0)) first = head;
    if (!first) return;
    yield first;
    const at = heads.indexOf(first);
    heads[at] = await next(streams[at]);
  }
}

/** Reads one query's worth of topics from every store. */
class Read {
  readonly #pool: Pool;
  readonly #topics: Topics;
  readonly #reading: Reading;
  /** The stores that have failed during this read. */
  readonly #failures = new Map<ServiceNode, unknown>();
  #last?: Envelope;

  constructor(pool: Pool, topics: Topics, reading: Reading) {
    this.#pool = pool;
    this.#topics = topics;
    this.#reading = reading;
  }

  /** When a store fails, the read starts again after the last message, without that store. */
  async *messages(): AsyncGenerator<Envelope> {
    let isDone = false;
    while (!isDone) {
      const { stream, first } = await this.#begin();
      try {
        for (let step = first; !step.done; step = await stream.next()) {
          this.#last = step.value;
          yield step.value;
        }
        isDone = true;
      } catch {
        // Noted by `#from`. An abort is thrown by the next `#begin`.
      }
    }
  }

  /** Tries until the stores give something new, or the end. */
  #begin(): Promise<{ stream: AsyncIterator<Envelope>; first: IteratorResult<Envelope> }> {
    const { pubsubTopic } = this.#topics;
    const ready = (): ServiceNode[] => this.#pool.ready('store', pubsubTopic);
    const explain = (): string => `no store answered (${this.#pool.explain('store', pubsubTopic)})`;
    const { timeout, stopping } = this.#reading;
    return within(
      { signals: [this.#reading.signal, stopping], timeout, explain },
      async (signal) => {
        for (;;) {
          this.#checkRefusals();
          await this.#pool.until(() => ready().length > 0, signal);
          const sound = ready().filter((node) => !this.#failures.has(node));
          const nodes = sound.length > 0 ? sound : ready();
          if (nodes.length === 0) continue;
          const stream = this.#unread(merged(nodes.map((node) => this.#from(node))));
          const first = await unlessAborted(stream.next(), signal).catch(() => undefined);
          if (first) return { stream, first };
        }
      },
    );
  }

  /** Asking again is no use if every store has called the query itself bad. */
  #checkRefusals(): void {
    const refusals = this.#pool.nodes
      .filter((node) => node.offers('store', this.#topics.pubsubTopic))
      .map((node) => this.#failures.get(node));
    const isFinal = (error: unknown): error is Error => isRefusal(error, Status.badRequest);
    if (refusals.length > 0 && refusals.every(isFinal)) throw refusals[0];
  }

  async *#unread(stream: AsyncIterable<Envelope>): AsyncGenerator<Envelope> {
    for await (const envelope of stream) {
      if (!this.#last || compare(envelope, this.#last) > 0) yield envelope;
    }
  }

  async *#from(node: ServiceNode): AsyncGenerator<Envelope> {
    const { pubsubTopic, contentTopics } = this.#topics;
    const { from, to: timeEnd } = this.#reading;
    const query = { contentTopics, timeStart: this.#last?.message.timestamp ?? from, timeEnd };
    try {
      for await (const entries of pagesOf(node, pubsubTopic, query, this.#reading.signal)) {
        for (const { envelope } of entries) {
          if (envelope && contentTopics.includes(envelope.message.contentTopic)) yield envelope;
        }
      }
    } catch (error) {
      this.#failures.set(node, error);
      throw error;
    }
  }
}

/** Every stored message on content topics, given by pubsub topic: oldest first, and each once. */
export function readHistory(
  pool: Pool,
  topics: Map<string, string[]>,
  reading: Reading,
): AsyncGenerator<Envelope> {
  const reads = [...topics].flatMap(([pubsubTopic, all]) =>
    inRuns(all, maxContentTopics).map(
      (contentTopics) => new Read(pool, { pubsubTopic, contentTopics }, reading),
    ),
  );
  return merged(reads.map((read) => read.messages()));
}
