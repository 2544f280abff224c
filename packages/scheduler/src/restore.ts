import { groupBy, total } from '@octs/core';
import { type Lane, runsLeft } from '@octs/experiment';
import { type Broker, canServe, type LiveQueue, type LiveWorker } from '@octs/queue';
import type { Windowed } from '@octs/store';
import { isFull } from './jobs.ts';
import { type DemandOf, jobsOf, priorityOf, queueOf, type WindowMover } from './window-mover.ts';

/** A lane that has runs left. */
interface LiveLane {
  readonly experiment: Windowed;
  readonly index: number;
  readonly lane: Lane;
  readonly queue: string;
}

/**
 * Brings Redis in step with all unfinished experiments: it lists their queues, adds the jobs that
 * are lost, and opens ranges where a queue has room. Where nothing is amiss, it makes a few requests
 * for each queue, and none for each experiment or job.
 */
export async function restore(
  broker: Broker,
  mover: WindowMover,
  experiments: readonly Windowed[],
): Promise<void> {
  const workers = await broker.workers.list();
  const queues = new Map<string, LiveQueue>();
  await settleAll(
    groupBy(experiments.flatMap(liveLanes), ({ queue }) => queue).map(async (lanes) => {
      const left = lanes.map(({ lane }) => runsLeft(lane));
      const crowd = total(left) - left.reduce((most, runs) => Math.max(most, runs));
      const queue = { ...liveQueue(lanes[0], workers), crowd };
      queues.set(queue.id, queue);
      await Promise.all([broker.queues.put(queue), broker.keepOlderWorkersOn(queue)]);
      await addLost(broker, queue.id, lanes);
    }),
  );

  // A queue that is full for one experiment is full for all that are less urgent.
  const full = new Map<string, number>();
  const demandOf: DemandOf = async (id, priority) => {
    const { threads = 0, crowd } = queues.get(id) ?? {};
    const demand = {
      threads,
      crowd,
      ahead: full.get(id) ?? (await broker.jobs.waiting(id, priority)),
    };
    if (isFull(demand)) full.set(id, demand.ahead);
    return demand;
  };
  const errors: unknown[] = [];
  for (const experiment of experiments.toSorted((a, b) => priorityOf(a) - priorityOf(b)))
    await mover.move(experiment, [], demandOf).catch((error) => errors.push(error));
  if (errors.length > 0) throw errors[0];
}

/** Lists the queues of one new experiment, so that workers need not wait for a sweep. */
export async function announce(broker: Broker, experiment: Windowed): Promise<void> {
  for (const lane of liveLanes(experiment)) {
    if (await broker.queues.get(lane.queue)) continue;
    await broker.queues.put(liveQueue(lane, await broker.workers.list()));
  }
}

/** One broken experiment must not hold up the others, so the first error comes after all. */
export async function settleAll(steps: ReadonlyArray<Promise<unknown>>): Promise<void> {
  for (const result of await Promise.allSettled(steps))
    if (result.status === 'rejected') throw result.reason;
}

function liveLanes(experiment: Windowed): LiveLane[] {
  return experiment.window.lanes
    .map((lane, index) => ({ experiment, index, lane, queue: queueOf(experiment, lane) }))
    .filter(({ lane }) => runsLeft(lane) > 0);
}

function liveQueue(
  { queue: id, lane: { needs }, experiment: { owner } }: LiveLane,
  workers: readonly LiveWorker[],
): LiveQueue {
  const able = workers.filter(({ offers }) => canServe(offers, needs));
  return { id, needs, owner, threads: total(able.map(({ threads }) => threads)) };
}

async function addLost(broker: Broker, queue: string, lanes: readonly LiveLane[]): Promise<void> {
  const priorities = new Map(
    lanes.map(({ experiment }) => [experiment.name, priorityOf(experiment)]),
  );
  const open = lanes.flatMap(({ experiment, index, lane }) => jobsOf(experiment, index, lane.open));
  const lost = await broker.jobs.lost(queue, open);
  for (const jobs of groupBy(lost, ({ name }) => String(priorities.get(name))))
    await broker.jobs.add(queue, jobs, priorities.get(jobs[0].name) as number);
}
