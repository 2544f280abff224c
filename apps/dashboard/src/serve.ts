import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fastifySwagger } from '@fastify/swagger';
import type { ErrorCode, Wording } from '@octs/core';
import { hidePassword, InputError, OctsError, ServiceError } from '@octs/core';
import { type Address, addMetrics, guardedServer, type Listening, listen } from '@octs/http';
import { type Farm, product } from '@octs/library';
import type { FastifyError, FastifyInstance } from 'fastify';
import { addRoute, type RouteContext } from './api/route.ts';
import { ROUTES } from './api/routes.ts';
import { farmMetrics } from './metrics.ts';
import type { QueueSource } from './queue-board.ts';

export interface DashboardOptions extends Address {
  readonly warn: (message: string) => void;
}

const PAGE = ['index.html', 'text/html; charset=utf-8'];
const FILES: Readonly<Record<string, readonly string[]>> = {
  '/': PAGE,
  '/experiment': PAGE,
  '/run': PAGE,
  '/workers': PAGE,
  '/main.js': ['main.js', 'text/javascript'],
  '/style.css': ['style.css', 'text/css'],
};

/** A browser has no flags, so these name buttons, or a command for whoever runs the server. */
const WORDING: Wording = {
  option: (name) => name,
  remedies: {
    'not-owner': '',
    'code-not-allowed': 'If you trust it, run octs resume or octs retry with --allow-code.',
    cancelled: 'Retry takes it up again.',
    'folder-unusable': 'octs doctor says more.',
    'redis-unavailable': 'octs doctor says more.',
    'mongodb-unavailable': 'octs doctor says more.',
  },
};
const HTTP_STATUS: Partial<Record<ErrorCode, number>> = {
  'unknown-experiment': 404,
  'unknown-run': 404,
  'not-owner': 409,
  'folder-unusable': 503,
};

export async function serveDashboard(
  farm: Farm & QueueSource,
  options: DashboardOptions,
): Promise<Listening> {
  const { token, warn } = options;
  const app = guardedServer(options);
  app.setErrorHandler((error: FastifyError, _request, reply) => {
    const { status, code, text } = failureOf(error);
    if (status === 500) warn(error.stack ?? error.message);
    return reply.code(status).send({ error: hidePassword(text), code });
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
  const context = { farm, compute: backgroundWork(app, farm, warn) };
  for (const one of ROUTES) addRoute(app, context, one);
  addMetrics(app, () => farmMetrics(farm));
  if (farm.mode === 'farm') await (await import('./queue-board.ts')).queueBoard(app, farm);
  return listen(app, options);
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

function failureOf(error: FastifyError): { status: number; code: string; text: string } {
  if (error instanceof OctsError) {
    const usual = error instanceof InputError ? 400 : error instanceof ServiceError ? 503 : 500;
    return {
      status: HTTP_STATUS[error.code] ?? usual,
      code: error.code,
      text: error.wordedFor(WORDING),
    };
  }
  const status = error.statusCode ?? 500;
  const allowed = error.validation?.[0].params.allowedValues as string[] | undefined;
  const text = allowed ? `${error.message}: ${allowed.join(', ')}.` : error.message;
  return { status, code: status < 500 ? 'invalid-input' : 'internal', text };
}
