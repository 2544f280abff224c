import type { AddressInfo } from 'node:net';
import { InputError } from '@octs/core';
import { type FastifyInstance, fastify } from 'fastify';
import { type Access, guard, isLoopback } from './guard.ts';
import { refuse, unknownPage } from './refusal.ts';

export interface Address extends Access {
  readonly port: number;
}

export interface Listening {
  readonly url: string;
  close(): Promise<void>;
}

/** A server with no route yet. `flags` is how the flags for its host and port begin. */
export function guardedServer(access: Access, flags = '--'): FastifyInstance {
  if (!access.token && !isLoopback(access.host)) {
    throw new InputError(
      `${flags}host ${access.host} lets other machines in. Set OCTS_DASHBOARD_TOKEN to a long secret.`,
    );
  }
  const app = fastify({ bodyLimit: 4096, forceCloseConnections: true });
  guard(app, access);
  app.setNotFoundHandler((_request, reply) =>
    // A worker's port has only its metrics.
    refuse(reply, unknownPage(app.hasRoute({ method: 'GET', url: '/' }) ? '/' : '/metrics')),
  );
  return app;
}

export async function listen(
  app: FastifyInstance,
  { host, port }: Address,
  flags = '--',
): Promise<Listening> {
  await app.listen({ host, port }).catch((error) => {
    throw new InputError(
      `cannot listen on ${host}:${port} (${error.code}). Choose another ${flags}port or ${flags}host.`,
    );
  });
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}/`,
    close: () => app.close(),
  };
}
