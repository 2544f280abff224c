import { hidePassword, messageOf, OctsError } from '@octs/core';
import { checkReadable } from '@octs/store';
import type { Backend } from './backend.ts';
import type { FarmAddresses, FarmLocation } from './location.ts';
import { Probe } from './probe.ts';

/** Something that the farm needs, and cannot use now. */
export interface Outage {
  readonly service: 'redis' | 'mongodb' | 'folder';
  /** A sentence, with no password in it. */
  readonly reason: string;
}

type Check = readonly [service: Outage['service'], place: string, request: () => Promise<unknown>];

/** Tells which services are away. It asks over the backend's own connections, so the two agree. */
export class OutageWatch {
  private readonly probes: ReadonlyArray<readonly [Outage['service'], Probe<unknown>]>;

  constructor({ home, farm }: FarmLocation, backend: () => Promise<Backend>) {
    const checks: Check[] = farm
      ? serverChecks(farm, backend)
      : [['folder', home, () => checkReadable(home)]];
    this.probes = checks.map(([service, place, request]) => [
      service,
      new Probe(request, () => new Error(`${place} does not answer.`)),
    ]);
  }

  async outages(): Promise<Outage[]> {
    const found = this.probes.map(([service, probe]) =>
      probe.ask().then(
        () => [],
        (error) => [{ service, reason: reasonOf(error) }],
      ),
    );
    return (await Promise.all(found)).flat();
  }
}

function serverChecks(farm: FarmAddresses, backend: () => Promise<Backend>): Check[] {
  let opened: Backend | undefined;
  const checkMongo = async (): Promise<void> => {
    opened = await backend();
    await opened.ping?.('mongodb');
  };
  // There is no backend until MongoDB has been reached.
  const checkRedis = async (): Promise<void> =>
    opened
      ? opened.ping?.('redis')
      : (await import('./distributed/connect-namespace.ts')).visitRedis(farm.redisUrl);
  return [
    ['redis', `Redis at ${hidePassword(farm.redisUrl)}`, checkRedis],
    ['mongodb', `MongoDB at ${hidePassword(farm.mongoUri)}`, checkMongo],
  ];
}

function reasonOf(error: unknown): string {
  const text = error instanceof OctsError ? error.reason : hidePassword(messageOf(error));
  return text.charAt(0).toUpperCase() + text.slice(1);
}
