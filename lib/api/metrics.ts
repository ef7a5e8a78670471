// The node's figures for Prometheus. Every label's values come from our code, never from a caller.
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { CounterName } from '../node/counters.js';
import type { Store } from '../node/store/store.js';
import { version } from '../version.js';
import type { Operations } from './operations/operations.js';
import { countRelayPeers } from './operations/peers.js';

const buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const sampleMs = 100;

/** A figure, or one for each value of a label. */
type Reading = number | Partial<Record<string, number>>;

const counted: Record<CounterName, [label: string, help: string]> = {
  messages: ['protocol', 'Messages delivered, by how they came; local is the APIs and publish()'],
  rejected: ['reason', 'Messages and requests that were refused'],
  dropped: ['reason', 'Messages, peers and subscribers that were let go'],
  unstored: ['reason', 'Messages that the store did not keep'],
  requests: ['outcome', 'Requests from peers, by service and status'],
  pushes: ['outcome', 'Filter pushes'],
};

/** The metrics of one node. Most are read when they are scraped, and cost nothing until then. */
export class Metrics {
  readonly #registry = new Registry();
  readonly contentType = this.#registry.contentType;

  /** Sampling ends when the signal aborts. */
  constructor(operations: Operations, signal: AbortSignal) {
    this.#addNode(operations);
    this.#addProcess(signal);
    const { store } = operations.node.parts;
    if (store) this.#addStore(store, signal);
  }

  /** In Prometheus's text format. */
  text(): Promise<string> {
    return this.#registry.metrics();
  }

  #addNode(operations: Operations): void {
    const { node, cache } = operations;
    const { libp2p } = node.parts.host;
    const isReady = (): number => Number(operations.health().nodeHealth === 'READY');
    const relayPeers = (): number => countRelayPeers(node.parts);
    this.#add('hagane_build_info', 'The version', () => ({ [version]: 1 }), 'version');
    this.#add('hagane_ready', '1 while /health answers 200', isReady);
    this.#add('hagane_peers', 'Connected peers', () => libp2p.getPeers().length);
    this.#add('hagane_relay_peers', 'Peers that relay a topic of this node', relayPeers);
    this.#add('hagane_poll_cache_bytes', 'Messages that wait for a poll', () => cache.size);
    for (const [name, [label, help]] of Object.entries(counted)) {
      this.#add(`hagane_${name}_total`, help, () => node.counters()[name as CounterName], label);
    }
  }

  #addStore(store: Store, signal: AbortSignal): void {
    this.#add('hagane_store_healthy', '1 while storing', () => Number(store.health.isHealthy));
    this.#add('hagane_store_messages', 'Stored messages', () => store.size.messages);
    this.#add('hagane_store_bytes', 'Their encoded size', () => store.size.bytes);
    const help = 'The time of a group of writes, a query or a step of retention';
    const latency = this.#histogram('hagane_store_latency_seconds', help, ['operation']);
    const stop = store.onLatency((operation, seconds) => {
      latency.observe({ operation }, seconds);
    });
    signal.addEventListener('abort', stop);
  }

  /** prom-client's own set starts observers that cannot be stopped. */
  #addProcess(signal: AbortSignal): void {
    this.#add('process_resident_memory_bytes', 'Resident memory', () => process.memoryUsage.rss());
    this.#add('process_start_time_seconds', 'Unix time', () => performance.timeOrigin / 1000);
    this.#add('process_cpu_seconds_total', 'User and system time', () => {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6;
    });
    const help = `How late a timer of ${sampleMs} ms fires`;
    const delay = this.#histogram('hagane_event_loop_delay_seconds', help);
    let last = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      delay.observe(Math.max(0, now - last - sampleMs) / 1000);
      last = now;
    }, sampleMs).unref();
    signal.addEventListener('abort', () => {
      clearInterval(timer);
    });
  }

  #histogram(name: string, help: string, labelNames: string[] = []): Histogram {
    return new Histogram({ name, help, labelNames, buckets, registers: [this.#registry] });
  }

  /** A counter if its name says so, else a gauge. */
  #add(name: string, help: string, read: () => Reading, label = ''): void {
    const Metric = name.endsWith('_total') ? Counter : Gauge;
    const metric: Counter | Gauge = new Metric({
      name,
      help,
      labelNames: label ? [label] : [],
      registers: [this.#registry],
      collect(): void {
        const reading = read();
        metric.reset();
        if (typeof reading === 'number') metric.inc(reading);
        else
          for (const [key, value] of Object.entries(reading)) metric.inc({ [label]: key }, value);
      },
    });
  }
}
