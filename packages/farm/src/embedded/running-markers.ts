import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { contentHash, type Rate, type WeighedRun } from '@octs/experiment';
import { type Headway, sumRates } from '@octs/runner';
import { type Activity, longRunsOf } from '../run-counts.ts';

const BEAT_MS = 1000;
/** A marker that is older than this was left by a command that was killed. */
const STALE_MS = 10_000;

/** Earlier releases write only the rate. */
interface Marker extends Rate {
  readonly worker: string;
  readonly underWay?: readonly WeighedRun[];
}

/**
 * Tells other terminals that threads work on an experiment. The marker is a file, named
 * `<experiment>.<threads>.<unique>`, that gets their rate and long runs each second. No result depends on it.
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
      await writeFile(draft, JSON.stringify({ ...headway.rate(), ...ownRuns(headway) }));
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
    let total = 0;
    const told: Marker[] = [];
    for (const marker of await readdir(this.folder).catch(() => [])) {
      const [key, threads] = marker.split('.');
      if (key !== keyOf(name)) continue;
      const stats = await stat(join(this.folder, marker)).catch(() => undefined);
      if (!stats || Date.now() - stats.mtimeMs >= STALE_MS) continue;
      total += Number(threads) || 0;
      const reading = readFile(join(this.folder, marker), 'utf8').then(JSON.parse);
      told.push(
        ...(await reading.then(
          (one) => [one],
          () => [],
        )),
      );
    }
    return { running: total, rate: sumRates(told), underWay: longRunsOf(told) };
  }
}

/** The long runs of this process. */
export function ownRuns(headway: Headway): Omit<Marker, keyof Rate> {
  return { worker: `${hostname()}:${process.pid}`, underWay: headway.underWay() };
}

function keyOf(name: string): string {
  return contentHash(name).slice(0, 16);
}
