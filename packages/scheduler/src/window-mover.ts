import type { Lane, RunRange, Window } from '@octs/experiment';
import type { Broker, EndedJob, RangeJob } from '@octs/queue';
import { queueId } from '@octs/queue';
import type { Windowed, Windows } from '@octs/store';
import { type Demand, jobPriority, nextRanges, roomIn } from './jobs.ts';
import type { NumberingCache } from './numbering-cache.ts';

/** What a queue asks of a lane whose jobs have this priority. */
export type DemandOf = (queue: string, priority: number) => Promise<Demand>;

/** A window is written whole, so a wide one rests after a write. One of 400 ranges does not. */
const REST_MS_A_RANGE = 0.025;
const SHORTEST_REST_MS = 10;
/** What is reported after these waits for the next job that ends, or for a sweep. */
const MOST_ROUNDS = 3;

/** Closes and opens an experiment's ranges in one update, and enqueues the new ones. */
export class WindowMover {
  constructor(
    private readonly windows: Windows,
    private readonly broker: Broker,
    private readonly numberings: NumberingCache,
  ) {}

  /** Closes the ranges of all jobs that have ended, unless another process is doing so. */
  async closeEnded(name: string): Promise<void> {
    const { ended, turns } = this.broker;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const hadTurn = await turns.take(`window:${name}`, async () => {
        const [jobs, experiment] = await Promise.all([ended.of(name), this.windows.find(name)]);
        if (!experiment || (await this.move(experiment, jobs))) await ended.remove(name, jobs);
        const open = experiment?.window.lanes.reduce((sum, lane) => sum + lane.open.length, 0);
        const restMs = REST_MS_A_RANGE * (open ?? 0);
        return restMs > SHORTEST_REST_MS ? restMs : 0;
      });
      if (!hadTurn || !(await ended.has(name))) return;
    }
  }

  /** False if the window must be read again. Any range that it has opened is then left to a sweep. */
  async move(
    experiment: Windowed,
    ended: readonly EndedJob[],
    demandOf: DemandOf = this.liveDemand,
  ): Promise<boolean> {
    const closed = withClosed(experiment, ended);
    const priority = priorityOf(experiment);
    const opened: RunRange[][] = [];
    for (const lane of closed.lanes) {
      const hasMore = experiment.state === 'active' && lane.cursor < lane.size;
      const demand = hasMore && (await demandOf(queueOf(experiment, lane), priority));
      opened.push(demand ? await this.rangesFor(lane, demand) : []);
    }
    if (closed === experiment.window && opened.every(({ length }) => length === 0)) return true;

    const lanes = closed.lanes.map((lane, at) => ({
      ...lane,
      cursor: opened[at].at(-1)?.to ?? lane.cursor,
      open: lane.open.concat(opened[at]),
    }));
    if (!(await this.windows.replace(experiment, { ...closed, lanes }))) return false;
    for (const [at, lane] of lanes.entries()) {
      const jobs = jobsOf(experiment, at, opened[at]);
      await this.broker.jobs.add(queueOf(experiment, lane), jobs, priority);
    }
    return true;
  }

  private async rangesFor(lane: Lane, demand: Demand): Promise<RunRange[]> {
    if (roomIn(lane, demand) === 0) return [];
    const numbering = await this.numberings.of(lane.plan);
    return nextRanges(numbering, lane, demand, this.numberings.timesOf(lane.plan));
  }

  private readonly liveDemand: DemandOf = async (id, priority) => {
    const { queues, jobs } = this.broker;
    const [queue, ahead] = await Promise.all([queues.get(id), jobs.waiting(id, priority)]);
    return { threads: queue?.threads ?? 0, crowd: queue?.crowd, ahead };
  };
}

export function queueOf({ owner }: Windowed, { needs }: Lane): string {
  return queueId(needs, owner);
}

export function priorityOf({ priority, window }: Windowed): number {
  return jobPriority(priority, window.seconds);
}

export function jobsOf(
  { name, generation }: Windowed,
  lane: number,
  ranges: readonly RunRange[],
): RangeJob[] {
  return ranges.map(({ from, to }) => ({ name, generation, lane, from, to }));
}

/** Counts the jobs whose ranges are open, each once. If there is none, it gives the same window. */
function withClosed(experiment: Windowed, ended: readonly EndedJob[]): Window {
  const { window, generation, createdAt } = experiment;
  const current = ended.filter(
    (job) => job.generation === generation && job.createdAt === createdAt,
  );
  if (current.length === 0) return window;
  let { done, failed, secondsOver } = window;
  const lanes = window.lanes.map((lane, at) => {
    const open = new Map(lane.open.map((range) => [range.from, range]));
    for (const job of current) {
      if (job.lane !== at || open.get(job.from)?.to !== job.to) continue;
      open.delete(job.from);
      done += job.to - job.from - job.failed;
      failed += job.failed;
      secondsOver += job.seconds;
    }
    return { ...lane, open: [...open.values()] };
  });
  const isSame = done + failed === window.done + window.failed;
  return isSame ? window : { ...window, lanes, done, failed, secondsOver };
}
