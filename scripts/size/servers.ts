import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gridFromObject, planGrid } from '@octs/experiment';
import type { Backend, FarmAddresses, Submission } from '@octs/farm';
import { manageServers, openBackend } from '@octs/farm';
import { Workbench } from '../support/workbench.ts';

/** New local servers, and the ways to them. */
export interface Site {
  readonly bench: Workbench;
  readonly addresses: FarmAddresses;
  readonly backend: Backend;
  /** The processor time so far of Redis and MongoDB. Only Linux tells it. */
  cpuSeconds(): number[];
}

export function onNewServers<T>(action: (site: Site) => Promise<T>): Promise<T> {
  return Workbench.use(async (bench) => {
    const local = {
      folder: join(bench.folder, 'services'),
      envFile: join(bench.folder, '.env'),
      say() {},
    };
    const { servers, farm } = await manageServers('up', local);
    let backend: Backend | undefined;
    try {
      const addresses = farm as FarmAddresses;
      const reporter = { warn: console.error, describe: String };
      backend = await openBackend({ home: bench.folder, farm: addresses }, reporter);
      const cpuSeconds = (): number[] => servers.map(({ pid }) => cpuOf(pid));
      return await action({ bench, addresses, backend, cpuSeconds });
    } finally {
      await backend?.close();
      await manageServers('down', local);
    }
  });
}

/** Random search on LABS, with these seeds and this budget. */
export async function submission(name: string, seeds: string, budget: number): Promise<Submission> {
  const grid = { solvers: ['rs'], problems: ['labs'], dims: [32], seeds, budget };
  return { name, grid: JSON.stringify(grid), ...(await planGrid(gridFromObject(grid))) };
}

function cpuOf(pid?: number): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) / 100;
  } catch {
    return Number.NaN;
  }
}
