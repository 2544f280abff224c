import { existsSync } from 'node:fs';
import { access, constants, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { formatBytes, hidePassword, InputError, messageOf, ServiceError } from '@octs/core';
import { product } from '@octs/experiment';
import { checkRedisWritable, connectRedis, redisWarnings } from '@octs/queue';
import { inspectMongo, openFolderStore } from '@octs/store';
import type { Reporter } from '../backend.ts';
import type { FarmLocation } from '../location.ts';
import { openBackend } from '../open-backend.ts';
import { kernelWarning } from './services/mongodb-kernel.ts';
import { MONGODB } from './services/server-kinds.ts';
import { knownStartFault } from './services/start-server.ts';

/** One result of `doctor`. */
export interface Finding {
  readonly subject: string;
  /** A warning loses no run. A problem stops the work. */
  readonly level: 'ok' | 'warning' | 'problem';
  /** With its remedy, unless all is well. */
  readonly text: string;
}

type AddFinding = (level: Finding['level'], text: string) => void;

const LEAST = { node: '20.19', redis: '6.2', mongodb: '6.0' } as const;
const LEAST_FREE_BYTES = 2 ** 30;
const ON_LOOPBACK = /^mongodb:\/\/(?:[^@/]*@)?(?:localhost|127\.[\d.]+|\[::1\])[:/]/;

/** Checks the configured folder or servers. A failed check does not stop the others. */
export async function diagnose(
  { home, farm }: FarmLocation,
  { describe }: Reporter,
): Promise<Finding[]> {
  const checks: Record<string, (add: AddFinding) => Promise<void>> = {
    Node: async (add) => checkVersion(add, process.versions.node, LEAST.node),
    ...(farm
      ? {
          Redis: (add) => checkRedis(add, farm.redisUrl),
          MongoDB: (add) => checkMongo(add, farm.mongoUri, home),
        }
      : {
          Folder: (add) => checkFolder(add, home),
          // A failed `services up` writes no addresses, so its user is still in embedded mode.
          MongoDB: async (add) => warnOf(add, await localMongoFault(home)),
        }),
  };
  const findings: Finding[] = [];
  const run = async (subject: string, check: (add: AddFinding) => Promise<void>): Promise<void> => {
    const add: AddFinding = (level, text) => findings.push({ subject, level, text });
    await check(add).catch((error) => add('problem', describe(error)));
  };
  for (const [subject, check] of Object.entries(checks)) await run(subject, check);
  if (farm && findings.every(({ level }) => level !== 'problem')) {
    await run('Workers', (add) => checkWorkers(add, { home, farm }));
  }
  return findings;
}

function checkVersion(add: AddFinding, version: string, least: string): void {
  if (version.localeCompare(least, 'en', { numeric: true }) >= 0) add('ok', `version ${version}`);
  else add('problem', `version ${version} is too old. Install ${least} or later.`);
}

async function checkRedis(add: AddFinding, url: string): Promise<void> {
  const redis = await connectRedis(url);
  try {
    add('ok', `connected to ${hidePassword(url)}`);
    await checkRedisWritable(redis, url);
    const version = /^redis_version:(\S+)/m.exec(await redis.info().catch(() => ''))?.[1];
    if (!version)
      return add('warning', 'it refuses INFO. Allow that, to have its settings checked.');
    checkVersion(add, version, LEAST.redis);
    const warnings = await redisWarnings(redis);
    for (const warning of warnings) add('warning', warning);
    if (warnings.length === 0) add('ok', 'keeps an append-only file, and evicts nothing');
  } finally {
    redis.disconnect();
  }
}

async function checkMongo(add: AddFinding, uri: string, home: string): Promise<void> {
  // Only then does this machine's kernel say anything about the server.
  const isLocal = ON_LOOPBACK.test(uri);
  const { version, missingIndexes, freeBytes } = await inspectMongo(uri).catch(async (error) => {
    if (isLocal && error instanceof ServiceError && error.reason.startsWith('Cannot reach')) {
      warnOf(add, (await localMongoFault(home)) ?? kernelWarning());
    }
    throw error;
  });
  add('ok', `connected to ${hidePassword(uri)}`);
  checkVersion(add, version, LEAST.mongodb);
  if (isLocal) warnOf(add, kernelWarning(version));
  if (freeBytes !== undefined && freeBytes < LEAST_FREE_BYTES) {
    add(
      'warning',
      `only ${formatBytes(freeBytes)} free. Make room: it shuts down when its disk is full.`,
    );
  }
  if (missingIndexes.length === 0) add('ok', 'has its indexes');
  for (const index of missingIndexes) {
    add('problem', `the index ${index} is missing. Use the farm once as a user who may write.`);
  }
}

function localMongoFault(home: string): Promise<string | undefined> {
  return knownStartFault(MONGODB, join(home, 'services', MONGODB.name));
}

function warnOf(add: AddFinding, warning: string | undefined): void {
  if (warning) add('warning', warning);
}

async function checkWorkers(add: AddFinding, location: FarmLocation): Promise<void> {
  const farm = await openBackend(location, { warn() {}, describe: messageOf });
  const workers = (await farm.workers().finally(() => farm.close())) ?? [];
  if (workers.length === 0) return add('warning', 'none is connected. Start one with octs worker.');
  add('ok', `${workers.length} connected`);
  for (const { host, pid, version } of workers.filter((one) => one.version !== product.version)) {
    add('warning', `${host} (${pid}) has version ${version}. Install ${product.version} there.`);
  }
}

async function checkFolder(add: AddFinding, home: string): Promise<void> {
  const store = await openFolderStore(home);
  const { length } = await store.experiments().finally(() => store.close());
  let existing = home;
  while (!existsSync(existing)) existing = dirname(existing);
  await access(existing, constants.W_OK).catch(() => {
    throw new InputError(`${existing} cannot be written.`, 'folder-unusable');
  });
  add('ok', `${home} can be written, and holds ${length} experiment${length === 1 ? '' : 's'}`);
  const { bavail, bsize } = await statfs(existing);
  const free = `${((bavail * bsize) / 2 ** 30).toFixed(1)} GB free`;
  if (bavail * bsize >= LEAST_FREE_BYTES) add('ok', free);
  else add('warning', `only ${free}. Make room, or set OCTS_HOME to another disk.`);
}
