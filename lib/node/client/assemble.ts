// Puts a light client together from its settings.
import { Counters } from '../counters.js';
import { FilterClient } from '../filter/client.js';
import { Host, sweepMs } from '../host/host.js';
import { createLog } from '../log.js';
import { Metadata } from '../metadata/metadata.js';
import { Confirmer } from './confirm.js';
import { Filters } from './filters.js';
import type { HealthParts } from './health.js';
import { Inbox, type Gap } from './inbox.js';
import type { ClientSettings } from './options.js';
import { Outbox } from './outbox.js';
import { Pool } from './pool.js';
import { Recovery } from './recovery.js';

/** The inside of a running client. */
export interface ClientParts extends HealthParts {
  settings: ClientSettings;
  host: Host;
  outbox: Outbox;
}

/** Starts a client. If that fails, nothing is left running. */
export async function assembleClient(
  settings: ClientSettings,
  onLoss: (gap: Gap) => void,
): Promise<ClientParts> {
  const { clusterId } = settings;
  const host = await Host.create({ log: createLog(settings.logLevel), counters: new Counters() });
  try {
    const metadata = await Metadata.mount(host, () => ({ clusterId, shards: [] }));
    const pool = new Pool(host, metadata, settings);
    const inbox = new Inbox(host.log);
    const recovery = new Recovery(host, pool, inbox, onLoss);
    const filter = await FilterClient.mount(host, (envelope, from) => {
      confirmer.hear(envelope, from);
      inbox.deliver(envelope, 'filter');
    });
    const filters = new Filters(pool, { filter, inbox, onGap: recovery.noteGap });
    const confirmer = new Confirmer({ host, pool, inbox, filters });
    const outbox = new Outbox(pool, confirmer, settings.maxMsgSize);

    host.every(settings.pingInterval, () => {
      filters.ping();
    });
    host.every(settings.checkInterval, recovery.check);
    host.every(sweepMs, () => {
      recovery.prune();
    });
    await host.libp2p.start();
    await pool.start();
    return { settings, host, pool, inbox, filters, recovery, outbox };
  } catch (error) {
    await host.stop();
    throw error;
  }
}
