import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { total } from '@octs/core';
import {
  contentHash,
  product,
  type Rate,
  type ThreadsOnCell,
  type WeighedRun,
} from '@octs/experiment';
import { type Headway, sumRates } from '@octs/runner';
import { type Activity, longRunsOf } from '../run-counts.ts';

const BEAT_MS = 1000;
/** A marker that is older than this was left by a command that was killed. */
export const STALE_MS = 10_000;
/** Unlike a pid, it is never used again. */
const PROCESS_ID = randomUUID();

/** Earlier releases write less: at first, only the rate. */
interface Marker extends Rate {
  readonly worker: string;
  readonly underWay?: readonly WeighedRun[];
  readonly processId?: string;
  readonly version?: string;
  /** The experiment's. */
  readonly name?: string;
  readonly cells?: readonly ThreadsOnCell[];
}

export interface FoundMarker extends Marker {
  readonly threads: number;
  readonly writtenAt: number;
}

/**
 * Tells other terminals that threads work on an experiment. The marker is a file, named
 * `<experiment>.<threads>.<unique>`, that gets their rate, cells and long runs each second. No result depends on it.
 */
export class RunningMarkers {
  private readonly folder: string;

  constructor(home: string) {
    this.folder = join(home, 'running');
  }

  async during<T>(
    name: string,
    threads: number,
    headway: Headway,
    work: () => Promise<T>,
  ): Promise<T> {
    await mkdir(this.folder, { recursive: true });
    const marker = join(this.folder, `${keyOf(name)}.${threads}.${randomUUID()}`);
    const draft = join(this.folder, `.${randomUUID()}`);
    const write = async (): Promise<void> => {
      const told: Marker = {
        ...headway.rate(),
        ...ownRuns(headway),
        processId: PROCESS_ID,
        version: product.version,
        name,
        cells: headway.cells(threads),
      };
      await writeFile(draft, JSON.stringify(told));
      await rename(draft, marker);
    };
    let touched = Promise.resolve();
    const touch = (): void => {
      touched = touched.then(write).catch(() => {});
    };
    touch();
    const beat = setInterval(touch, BEAT_MS);
    try {
      return await work();
    } finally {
      clearInterval(beat);
      await touched;
      await Promise.all([marker, draft].map((path) => rm(path, { force: true })));
    }
  }

  /** Of the commands that compute an experiment, or wait to resume it. */
  async activity(name: string): Promise<Activity> {
    const told = await this.youngerThan(STALE_MS, name);
    return {
      running: total(told.map(({ threads }) => threads)),
      rate: sumRates(told),
      underWay: longRunsOf(told),
    };
  }

  /** The markers of one experiment, or of all. */
  async youngerThan(ms: number, name?: string): Promise<FoundMarker[]> {
    const found: FoundMarker[] = [];
    for (const file of await readdir(this.folder).catch(() => [])) {
      const [key, threads] = file.split('.');
      if (name === undefined ? key === '' : key !== keyOf(name)) continue;
      const path = join(this.folder, file);
      const stats = await stat(path).catch(() => undefined);
      if (!stats || Date.now() - stats.mtimeMs >= ms) continue;
      const marker: Marker = await readFile(path, 'utf8')
        .then(JSON.parse)
        .catch(() => sumRates([]));
      found.push({ ...marker, threads: Number(threads) || 0, writtenAt: stats.mtimeMs });
    }
    return found;
  }
}

/** The long runs of this process. */
export function ownRuns(headway: Headway): Pick<Marker, 'worker' | 'underWay'> {
  return { worker: `${hostname()}:${process.pid}`, underWay: headway.underWay() };
}

function keyOf(name: string): string {
  return contentHash(name).slice(0, 16);
}
