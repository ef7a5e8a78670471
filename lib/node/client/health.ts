// How well a client is served.
import type { Filters } from './filters.js';
import type { Inbox } from './inbox.js';
import { redundancy, type Pool } from './pool.js';
import type { Recovery } from './recovery.js';

/** A client's health at one moment. */
export interface Health {
  /** By the worse of `filter` and `lightpush`: no node, one, or two and more. */
  status: 'unhealthy' | 'minimal' | 'sufficient';
  /** The nodes that push the worst-served subscription or, without any, those that could. */
  filter: number;
  /** The nodes that a message could be sent to. */
  lightpush: number;
  /** The stores that can be asked. Without one, what is missed cannot be fetched. */
  store: number;
  /** Whether a store has yet to be asked for what a gap may have cost. */
  catchingUp: boolean;
}

/** What health is read from. */
export interface HealthParts {
  pool: Pool;
  inbox: Inbox;
  filters: Filters;
  recovery: Recovery;
}

/** The health of the moment. */
export function healthOf({ pool, inbox, filters, recovery }: HealthParts): Health {
  const holders = inbox.feeds.flatMap((feed) =>
    feed.isOpen ? filters.holdersOf(feed).length : [],
  );
  const filter = holders.length > 0 ? Math.min(...holders) : pool.ready('filter').length;
  const lightpush = pool.ready('lightpush').length;
  const worse = Math.min(filter, lightpush);
  return {
    status: worse >= redundancy ? 'sufficient' : worse > 0 ? 'minimal' : 'unhealthy',
    filter,
    lightpush,
    store: pool.ready('store').length,
    catchingUp: recovery.isCatchingUp,
  };
}
