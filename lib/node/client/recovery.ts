// Fetches from the stores whatever the filter nodes did not push.
import type { Envelope } from '../../waku/envelope.js';
import { onAbort } from '../deadline.js';
import type { Host } from '../host/host.js';
import { reasonOf } from '../log.js';
import { maxContentTopics, type StoreQuery } from '../store/query.js';
import { topicsOf, type Feed, type Gap, type Inbox } from './inbox.js';
import { inRuns, pagesOf } from './pages.js';
import type { Pool } from './pool.js';
import type { ServiceNode } from './service-node.js';
import { nanosecondsOf, overlapMs, rememberedMs, timeOf } from './time.js';

/** After a gap the stores are asked at once, and again this much later, for late messages. */
const recheckMs = [2000, 8000];

/** Feeds that one query can ask for, and the time from which it must. */
interface Run {
  feeds: Feed[];
  pubsubTopic: string;
  from: number;
}

interface Store {
  node: ServiceNode;
  connection?: ServiceNode['connection'];
  /** The pubsub topics that are to be checked. */
  due: Set<string>;
  /** Whether a gap is among the reasons. */
  isBehind: boolean;
  isWorking: boolean;
}

function startOf(feed: Feed, node?: ServiceNode): number {
  return ((node && feed.checkedAt.get(node)) ?? feed.since) - overlapMs;
}

function runsOf(feeds: readonly Feed[], node?: ServiceNode): Run[] {
  const groups = new Map<string, Run>();
  for (const feed of feeds) {
    const { pubsubTopic } = feed;
    const from = startOf(feed, node);
    const key = `${from} ${pubsubTopic}`;
    if (!groups.get(key)?.feeds.push(feed)) groups.set(key, { feeds: [feed], pubsubTopic, from });
  }
  return [...groups.values()].flatMap((group) =>
    inRuns(group.feeds, maxContentTopics).map((run) => ({ ...group, feeds: run })),
  );
}

function queryOf({ feeds, from }: Run): StoreQuery {
  return { contentTopics: topicsOf(feeds), timeStart: nanosecondsOf(from), includeData: false };
}

/** Not so if it has been left since the query began, even if its topic was taken up again. */
function carries({ readers, contentTopic }: Feed, { message }: Envelope): boolean {
  return readers.size > 0 && contentTopic === message.contentTopic;
}

/** Stores do not sync, so each is asked for everything since it was itself last asked. */
export class Recovery {
  readonly #host: Host;
  readonly #pool: Pool;
  readonly #inbox: Inbox;
  readonly #onLoss: (gap: Gap) => void;
  readonly #stores: Store[];
  #rechecks: NodeJS.Timeout[] = [];

  constructor(host: Host, pool: Pool, inbox: Inbox, onLoss: (gap: Gap) => void) {
    this.#host = host;
    this.#pool = pool;
    this.#inbox = inbox;
    this.#onLoss = onLoss;
    this.#stores = pool.nodes.map((node) => ({
      node,
      due: new Set(),
      isBehind: false,
      isWorking: false,
    }));
    pool.watch(() => {
      this.#notice();
    });
    onAbort(host.signal, () => {
      for (const timer of this.#rechecks) clearTimeout(timer);
    });
  }

  /** Whether a connected store has yet to be checked since the last gap. */
  get isCatchingUp(): boolean {
    return this.#stores.some(
      ({ node, isBehind }) => isBehind && node.connection && node.offers('store'),
    );
  }

  /** Messages may have been missed until now. */
  readonly noteGap = (): void => {
    if (this.#host.signal.aborted || !this.#inbox.feeds.some(({ isOpen }) => isOpen)) return;
    for (const store of this.#stores) store.isBehind = true;
    this.check();
    this.checkSoon();
  };

  /** Has each store checked a little later. */
  checkSoon(): void {
    for (const timer of this.#rechecks) clearTimeout(timer);
    this.#rechecks = recheckMs.map((ms) => setTimeout(this.check, ms));
  }

  /** Has each store checked: now, or as soon as it can be asked. */
  readonly check = (): void => {
    for (const store of this.#stores) {
      store.due = new Set(this.#inbox.pubsubTopics);
      store.isBehind &&= store.due.size > 0;
      void this.#work(store);
    }
  };

  /** Forgets the delivered messages that no check will reach back to. */
  prune(): void {
    let oldest = Date.now() - rememberedMs;
    for (const feed of this.#inbox.feeds) {
      for (const node of this.#pool.nodes) oldest = Math.min(oldest, startOf(feed, node));
    }
    this.#inbox.delivered.forget(oldest - 1);
  }

  /**
   * Notes what the stores held before these feeds began, so that the first check can reach back
   * for late messages without delivering those.
   */
  async skipEarlier(feeds: readonly Feed[], signal: AbortSignal): Promise<void> {
    const skip = async (node: ServiceNode, run: Run): Promise<void> => {
      const [{ since }] = run.feeds;
      const query = { ...queryOf(run), timeEnd: nanosecondsOf(since) - 1n };
      for await (const entries of pagesOf(node, run.pubsubTopic, query, signal)) {
        for (const { hash } of entries) {
          if (!this.#inbox.delivered.has(hash)) this.#inbox.delivered.add(hash, since);
        }
      }
    };
    await Promise.allSettled(
      runsOf(feeds).flatMap((run) =>
        this.#pool.ready('store', run.pubsubTopic).map((node) => skip(node, run)),
      ),
    );
  }

  #notice(): void {
    for (const store of this.#stores) {
      const { connection } = store.node;
      const isBack = connection && connection !== store.connection;
      store.connection = connection;
      if (isBack && store.node.offers('store')) this.noteGap();
      else void this.#work(store);
    }
  }

  async #work(store: Store): Promise<void> {
    const { node } = store;
    const nextTopic = (): string | undefined =>
      [...store.due].find((topic) =>
        node.offers('store', topic) ? node.isReady('store', topic) : node.connection,
      );
    if (store.isWorking || nextTopic() === undefined) return;
    store.isWorking = true;
    // Gaps that are noted in one turn share a check.
    await Promise.resolve();
    for (let topic = nextTopic(); topic !== undefined; topic = nextTopic()) {
      store.due.delete(topic);
      try {
        await this.#checkTopic(node, topic);
      } catch (error) {
        store.due.add(topic);
        this.#host.log.debug({ peer: node.name, reason: reasonOf(error) }, 'a check failed');
      }
    }
    if (store.due.size === 0) store.isBehind = false;
    store.isWorking = false;
    this.#pool.changed();
  }

  async #checkTopic(node: ServiceNode, pubsubTopic: string): Promise<void> {
    const startedAt = Date.now();
    const feeds = this.#inbox.feedsOn(pubsubTopic).filter(({ isOpen }) => isOpen);
    for (const run of runsOf(feeds, node)) {
      if (node.offers('store', pubsubTopic)) await this.#fetchMissing(node, run);
      for (const feed of run.feeds) feed.checkedAt.set(node, startedAt);
    }
  }

  /** Lists hashes, and fetches only the messages that are new. */
  async #fetchMissing(node: ServiceNode, run: Run): Promise<void> {
    const { delivered } = this.#inbox;
    // The clock may have been set back since the last check.
    const wanted = Math.min(run.from, Date.now() - overlapMs);
    const from = Math.max(wanted, delivered.forgottenUpTo + 1);
    // What has been forgotten cannot be told from what was missed, and nothing may come twice.
    let unsureUntil = from;
    for await (const listed of pagesOf(node, run.pubsubTopic, queryOf({ ...run, from }))) {
      const hashes = listed.map(({ hash }) => hash).filter((hash) => !delivered.has(hash));
      if (hashes.length === 0) continue;
      for await (const entries of pagesOf(node, run.pubsubTopic, { hashes })) {
        for (const { envelope } of entries) {
          if (!envelope || !run.feeds.some((feed) => carries(feed, envelope))) continue;
          const time = timeOf(envelope);
          if (time > delivered.forgottenUpTo) this.#inbox.deliver(envelope, 'store');
          else unsureUntil = Math.max(unsureUntil, time + 1);
        }
      }
    }
    if (unsureUntil === wanted) return;
    this.#onLoss({ from: nanosecondsOf(wanted), to: nanosecondsOf(unsureUntil) });
  }
}
