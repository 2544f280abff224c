import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../../../test/support/octs.ts';
import { openFarmFor } from '../open-farm.ts';

const FOR_PROGRAMS = { option: (name) => name, remedies: {} };

/** A lazy farm that lasts as long as the calling test. Without `servers` it is embedded. The dashboard's is `watching`. */
export function scratchFarm({ servers, home = scratchFolder(), watching } = {}) {
  const addresses = servers && { redisUrl: servers.redisUrl, mongoUri: servers.mongoUri };
  const farm = openFarmFor(FOR_PROGRAMS, { home, farm: addresses, onWarning() {} }, { watching });
  onTestFinished(() => farm.close());
  return farm;
}

/** Writes `{ path: text }` into a folder, by default a scratch one, and returns the folder. */
export function writeFiles(files, folder = scratchFolder()) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export async function collect(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}
