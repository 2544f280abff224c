import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fastifySwagger } from '@fastify/swagger';
import { type Address, addMetrics, guardedServer, type Listening, listen } from '@octs/http';
import { type Farm, product } from '@octs/library';
import type { FastifyError, FastifyInstance } from 'fastify';
import { addRoute, type Route, type RouteContext } from './api/route.ts';
import { ROUTES } from './api/routes.ts';
import { failureOf } from './failure.ts';
import { SharedAnswers } from './live/shared-answers.ts';
import { Watcher } from './live/watcher.ts';
import { farmMetrics } from './metrics.ts';
import type { QueueSource } from './queue-board.ts';
import { PAGE_PATHS } from './web/page-paths.ts';

export interface DashboardOptions extends Address {
  readonly warn: (message: string) => void;
  /** Refuses every action. */
  readonly readOnly?: boolean;
}

const LONGEST_WARM_UP_MS = 3000;

const FILES: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(
    PAGE_PATHS.map((path) => [path, ['index.html', 'text/html; charset=utf-8']]),
  ),
  '/main.js': ['main.js', 'text/javascript; charset=utf-8'],
  '/relay.js': ['relay.js', 'text/javascript; charset=utf-8'],
  '/style.css': ['style.css', 'text/css; charset=utf-8'],
};

export async function serveDashboard(
  farm: Farm & QueueSource,
  options: DashboardOptions,
): Promise<Listening> {
  const { token, warn, readOnly = false } = options;
  const app = guardedServer(options);
  app.setErrorHandler((error: FastifyError, _request, reply) => {
    const { status, body, option } = failureOf(error);
    if (option) reply.header('octs-option', option);
    if (status === 500) warn(error.stack ?? error.message);
    return reply.code(status).send(body);
  });
  // The schemas describe answers, and must not trim them.
  app.setSerializerCompiler(() => (answer) => JSON.stringify(answer));
  await app.register(fastifySwagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'octs-farm dashboard', version: product.version },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: token ? [{ token: [] }] : [],
    },
    transform: ({ schema, url }) => ({
      url,
      schema: url.startsWith('/api/') ? schema : { hide: true },
    }),
  });

  for (const [path, [name, type]] of Object.entries(FILES)) {
    const content = await readFile(join(product.root, 'dist/web', name));
    app.get(path, (_request, reply) => reply.type(type).send(content));
  }
  app.get('/api/openapi.json', { schema: { summary: 'This description' } }, () => app.swagger());
  const [watcher, shared] = [new Watcher(farm, readOnly), new SharedAnswers()];
  app.addHook('preClose', async () => {
    watcher.close();
    shared.close();
  });
  const context = { farm, watcher, readOnly, compute: backgroundWork(app, farm, warn) };
  for (const one of Object.entries(ROUTES)) addRoute(app, context, shared, one as [string, Route]);
  addMetrics(app, () => farmMetrics(farm));
  if (farm.mode === 'farm') await (await import('./queue-board.ts')).queueBoard(app, farm);
  const listening = await listen(app, options);
  // The first visitor then waits neither for the store's index nor for the code that draws.
  const warm = [watcher.refresh(), farm.analyses()];
  await Promise.race([Promise.all(warm), sleep(LONGEST_WARM_UP_MS, undefined, { ref: false })]);
  return listening;
}

function backgroundWork(
  app: FastifyInstance,
  farm: Farm,
  warn: DashboardOptions['warn'],
): RouteContext['compute'] {
  const closing = new AbortController();
  const computing = new Map<string, Promise<unknown>>();
  app.addHook('onClose', async () => {
    closing.abort();
    await Promise.all(computing.values());
  });
  return (name) => {
    if (computing.has(name)) return;
    const work = farm.wait(name, { signal: closing.signal }).catch((error) => warn(error.message));
    const ended = work.finally(() => computing.delete(name));
    computing.set(name, ended);
  };
}
