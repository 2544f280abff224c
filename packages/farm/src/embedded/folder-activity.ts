import { groupBy, total } from '@octs/core';
import { LOST, THROUGHPUT } from '@octs/experiment';
import { sumRates } from '@octs/runner';
import type { ActiveWorker, FarmActivity, Load, LostWorker, Throughput } from '../activity.ts';
import { byAddress, loadOf, lostWhen, secondsIn, tasksOf, throughputOf } from '../activity.ts';
import { roundRate } from '../run-counts.ts';
import { type FoundMarker, type RunningMarkers, STALE_MS } from './running-markers.ts';

/** The activity of the processes that compute in a folder, from their markers. */
export class FolderActivity {
  /** By step, the sum of the loads that were seen in it. */
  private readonly seen = new Map<number, Load & { readonly looks: number }>();

  constructor(private readonly markers: RunningMarkers) {}

  async read(): Promise<FarmActivity> {
    const found = await this.markers.youngerThan(LOST.keptMs);
    const now = Date.now();
    const named = found.filter(({ worker }) => worker).sort((a, b) => b.writtenAt - a.writtenAt);
    const processes = groupBy(named, ({ processId, worker }) => processId ?? worker);
    const isFresh = ({ writtenAt }: FoundMarker): boolean => now - writtenAt < STALE_MS;
    const workers = processes
      .filter((markers) => markers.some(isFresh))
      .map((markers) => activeWorker(markers.filter(isFresh), now));
    const lost = processes.filter((markers) => !markers.some(isFresh)).slice(0, LOST.most);
    return {
      workers: workers.sort(byAddress),
      lost: lost.map((markers) => ({ ...whoIs(markers), ...lostWhen(markers[0].writtenAt, now) })),
      throughput: this.remember(loadOf(workers)),
    };
  }

  private remember(load: Load): Throughput[] {
    const { seen } = this;
    const current = Math.floor(performance.now() / THROUGHPUT.stepMs);
    const before = seen.get(current) ?? { ...loadOf([]), looks: 0 };
    seen.set(current, { ...loadOf([before, load]), looks: before.looks + 1 });
    for (const step of seen.keys()) if (step <= current - THROUGHPUT.steps) seen.delete(step);
    const [first] = seen.keys();
    const past = Array.from({ length: current - first }, (_, at) => {
      const { evaluationsPerSecond = 0, busy = 0, looks = 1 } = seen.get(first + at) ?? {};
      return { evaluationsPerSecond: evaluationsPerSecond / looks, busy: busy / looks };
    });
    return throughputOf([...past, load]);
  }
}

/** From the markers of one process, newest first. */
function whoIs(markers: readonly FoundMarker[]): Omit<LostWorker, 'lostAt' | 'secondsAgo'> {
  const [{ worker }] = markers;
  const colon = worker.lastIndexOf(':');
  return {
    host: worker.slice(0, colon),
    pid: Number(worker.slice(colon + 1)),
    threads: total(markers.map(({ threads }) => threads)),
    experiments: [...new Set(markers.flatMap(({ name }) => name ?? []))].sort(),
  };
}

function activeWorker(markers: readonly FoundMarker[], now: number): ActiveWorker {
  const [{ version = 'older', writtenAt }] = markers;
  const busyIn = ({ cells, busy = 0 }: FoundMarker): number =>
    cells ? total(cells.map(([, , , , threads]) => threads)) : Math.round(busy);
  // The rate of a command that waits through a pause only fades.
  const computing = markers.filter((marker) => marker.cells?.length !== 0);
  return {
    ...whoIs(markers),
    version,
    busy: total(markers.map(busyIn)),
    permissions: [],
    evaluationsPerSecond: roundRate(sumRates(computing).evaluations),
    seenAt: new Date(writtenAt).toISOString(),
    silentSeconds: secondsIn(now - writtenAt),
    tasks: markers.flatMap(({ name = '', cells }) => tasksOf(name, cells)),
  };
}
