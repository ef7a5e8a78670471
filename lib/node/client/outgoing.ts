// One message on its way: the nodes that it is pushed to, and what they say.
import type { Envelope } from '../../waku/envelope.js';
import { lightpush } from '../lightpush/client.js';
import { Status, type Refusal } from '../requests/status.js';
import { redundancy, type Pool } from './pool.js';
import { isRefusal, type ServiceNode } from './service-node.js';
import { repeatableMs } from './time.js';

/** The statuses that are about the message, so that the same node would give them again. */
const finalStatuses = [
  Status.badRequest,
  Status.tooLarge,
  Status.invalidMessage,
  Status.unsupportedTopic,
];

const isFinal = (error: unknown): error is Refusal => isRefusal(error, ...finalStatuses);

/** Every push is of the same bytes, so nodes and receivers know a repeat by its hash. */
export class Outgoing {
  readonly envelope: Envelope;
  /** The nodes that may have it straight from this client. */
  readonly pushedTo = new Set<ServiceNode>();
  readonly #pool: Pool;
  readonly #refusals = new Map<ServiceNode, Refusal>();
  readonly #leftAt = Date.now();

  constructor(pool: Pool, envelope: Envelope) {
    this.#pool = pool;
    this.envelope = envelope;
  }

  /** Whether receivers would still know it again. By the wall clock, which counts a suspend too. */
  get isRepeatable(): boolean {
    return Date.now() - this.#leftAt < repeatableMs;
  }

  /** Why it cannot be sent, if every connected node has refused it for good. */
  get refusal(): Refusal | undefined {
    const refusals = this.#pool.nodes
      .filter((node) => node.connection && node.offers('lightpush', this.envelope.pubsubTopic))
      .map((node) => this.#refusals.get(node));
    return refusals.every((refusal) => refusal) ? refusals.at(0) : undefined;
  }

  /** The nodes that it can go to now, those that have not had it first. */
  get candidates(): ServiceNode[] {
    return this.#pool
      .ready('lightpush', this.envelope.pubsubTopic)
      .filter((node) => !this.#refusals.has(node))
      .sort((a, b) => Number(this.pushedTo.has(a)) - Number(this.pushedTo.has(b)));
  }

  /**
   * Pushes to two nodes at once, and to a spare for each that fails. Resolves to true as soon as one
   * accepts, while the other goes on.
   */
  push(signal?: AbortSignal): Promise<boolean> {
    const tried = new Set<ServiceNode>();
    const lane = async (): Promise<boolean> => {
      for (;;) {
        const node = this.candidates.find((candidate) => !tried.has(candidate));
        if (!node || signal?.aborted) throw new Error('no node is left to try');
        tried.add(node);
        if (await this.#pushTo(node, signal)) return true;
      }
    };
    return Promise.any(Array.from({ length: redundancy }, lane)).catch(() => false);
  }

  async #pushTo(node: ServiceNode, signal?: AbortSignal): Promise<boolean> {
    const { envelope } = this;
    const { pubsubTopic } = envelope;
    this.pushedTo.add(node);
    try {
      await node.ask(
        { service: 'lightpush', pubsubTopic, signal, isExcused: isFinal },
        (to, limit) => lightpush(to, envelope, limit),
      );
      return true;
    } catch (error) {
      if (isFinal(error)) this.#refusals.set(node, error);
      return false;
    }
  }
}
