import { product } from '@octs/library';
import type { FastifyInstance } from 'fastify';

type Sample = readonly [labels: Readonly<Record<string, string>>, value: number | undefined];

/** A metric as it stands now. A value that is not known is left out. */
export interface Metric {
  /** By Prometheus' convention, a name that ends in `_total` is a counter. Any other is a gauge. */
  readonly name: `octs_${string}`;
  readonly help: string;
  readonly value: number | undefined | readonly Sample[];
}

const BUILD: Metric = {
  name: 'octs_build_info',
  help: 'Always 1. Its label names the release.',
  value: [[{ version: product.version }, 1]],
};

/** Adds `/metrics`. Each request gets a new registry, so no series outlives what it describes. */
export function addMetrics(app: FastifyInstance, read: () => Promise<readonly Metric[]>): void {
  app.get('/metrics', async (_request, reply) => {
    const { Counter, Gauge, Registry } = await import('prom-client');
    const registry = new Registry();
    for (const { name, help, value } of [BUILD, ...(await read())]) {
      const all: readonly Sample[] = typeof value === 'object' ? value : [[{}, value]];
      const samples = all.filter(([, number]) => number !== undefined);
      if (samples.length === 0) continue;
      const settings = { name, help, labelNames: Object.keys(all[0][0]), registers: [registry] };
      const metric = name.endsWith('_total') ? new Counter(settings) : new Gauge(settings);
      for (const [labels, number] of samples) metric.inc(labels, number);
    }
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
