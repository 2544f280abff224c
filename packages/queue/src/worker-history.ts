import { LOST, THROUGHPUT } from '@octs/experiment';
import type { RedisNamespace } from './connection.ts';
import { LIFE_MS, NOW } from './expiring-list.ts';

/** After a step has ended, the heartbeats that cover its end take this long to come. */
const LATE_MS = 1500;

const START = `${NOW}
local roster, seen, judged, work = unpack(KEYS)
local stepMs, steps = ${THROUGHPUT.stepMs}, ${THROUGHPUT.steps}
local silent = now - ${LIFE_MS}`;

// The first heartbeat of each step, from any worker, drops what is too old.
// A heartbeat's work is spread evenly over the time that it covers.
const NOTE = `${START}
local id, ms, evaluations, busyMs = ARGV[1], tonumber(ARGV[3]), ARGV[4], ARGV[5]
redis.call('HSET', roster, id, ARGV[2])
redis.call('ZADD', seen, now, id)
local current = math.floor(now / stepMs)
if redis.call('HSETNX', work, current .. ':busyMs', 0) == 1 then
  for _, field in ipairs(redis.call('HKEYS', work)) do
    if tonumber(string.match(field, '%d+')) < current - steps then redis.call('HDEL', work, field) end
  end
  local old = math.max(
    redis.call('ZCOUNT', seen, 0, now - ${LOST.keptMs}),
    redis.call('ZCOUNT', seen, 0, silent) - ${LOST.most})
  for _, gone in ipairs(redis.call('ZRANGEBYSCORE', seen, 0, silent, 'LIMIT', 0, old)) do
    redis.call('HDEL', roster, gone)
    redis.call('ZREM', seen, gone)
  end
  redis.call('PEXPIRE', work, steps * stepMs)
end
redis.call('PEXPIRE', roster, ${LOST.keptMs})
redis.call('PEXPIRE', seen, ${LOST.keptMs})
if evaluations + busyMs == 0 then return end
for step = math.max(math.floor((now - ms) / stepMs), current - steps), current do
  local share = (math.min(now, (step + 1) * stepMs) - math.max(now - ms, step * stepMs)) / ms
  redis.call('HINCRBYFLOAT', work, step .. ':evaluations', share * evaluations)
  redis.call('HINCRBYFLOAT', work, step .. ':busyMs', share * busyMs)
end`;

const LEAVE = `redis.call('HDEL', KEYS[1], ARGV[1])
redis.call('ZREM', KEYS[2], ARGV[1])`;

// Silence counts up to the time in `judged`. That stands still just after Redis has started,
// because healthy workers are silent too until they have connected again.
const READ = `${START}
local upTo = tonumber(redis.call('GET', judged)) or 0
if redis.call('ZCOUNT', seen, upTo + 1, silent) > 0 then
  local info = redis.pcall('INFO', 'server')
  local uptime = type(info) == 'string' and string.match(info, 'uptime_in_seconds:(%d+)')
  if not uptime or 1000 * uptime > ${LIFE_MS} then
    upTo = silent
    redis.call('SET', judged, upTo, 'PX', ${LOST.keptMs})
  end
end
local found = redis.call('ZREVRANGEBYSCORE', seen, math.min(upTo, silent), now - ${LOST.keptMs},
  'WITHSCORES', 'LIMIT', 0, ${LOST.most})
local lost = {}
for at = 1, #found, 2 do
  local entry = redis.call('HGET', roster, found[at])
  if entry then lost[#lost + 1] = { found[at], entry, tonumber(found[at + 1]) } end
end
return { now, lost, redis.call('HGETALL', work) }`;

/** What is remembered of a worker after its last heartbeat. */
interface Remembered {
  readonly host: string;
  readonly pid: number;
  readonly threads: number;
  readonly experiments: readonly string[];
}

/** What threads did in some time. */
export interface WorkDone {
  readonly ms: number;
  readonly evaluations: number;
  /** Summed over the threads. */
  readonly busyMs: number;
}

/** Times are by Redis's clock, in milliseconds. */
interface History {
  readonly now: number;
  /** Newest first. */
  readonly lost: ReadonlyArray<Remembered & { readonly id: string; readonly seenAt: number }>;
  /** The steps that have ended, oldest first and without gaps, from the first that is known. */
  readonly steps: readonly WorkDone[];
}

/** What outlasts heartbeats: the workers that never said goodbye, and the work of the last hour. */
export class WorkerHistory {
  private readonly keys: string[];

  constructor(private readonly namespace: RedisNamespace) {
    const names = ['roster', 'roster-seen', 'roster-judged', 'throughput'];
    this.keys = names.map((name) => namespace.key(name));
  }

  /** Notes that a worker is alive, and what it has done since its last note. */
  async note(id: string, worker: Remembered, { ms, evaluations, busyMs }: WorkDone): Promise<void> {
    await this.evaluate(NOTE, id, JSON.stringify(worker), Math.max(1, ms), evaluations, busyMs);
  }

  /** A worker's goodbye. */
  async leave(id: string): Promise<void> {
    await this.evaluate(LEAVE, id);
  }

  async read(): Promise<History> {
    type Reply = [now: number, lost: Array<[string, string, number]>, work: string[]];
    const [now, lost, work] = (await this.evaluate(READ)) as Reply;
    return {
      now,
      lost: lost.map(([id, text, seenAt]) => ({ ...JSON.parse(text), id, seenAt })),
      steps: stepsIn(work, now),
    };
  }

  private evaluate(script: string, ...values: Array<string | number>): Promise<unknown> {
    const { keys } = this;
    return this.namespace.use((redis) => redis.eval(script, keys.length, ...keys, ...values));
  }
}

/** From a hash's fields and values, in turn. */
function stepsIn(hash: readonly string[], now: number): WorkDone[] {
  const values = new Map<string, number>();
  for (let at = 0; at < hash.length; at += 2) values.set(hash[at], Number(hash[at + 1]));
  const open = Math.floor((now - LATE_MS) / THROUGHPUT.stepMs);
  const known = Math.min(open, ...[...values.keys()].map((field) => Number.parseInt(field, 10)));
  const first = Math.max(known, open - THROUGHPUT.steps + 1);
  return Array.from({ length: open - first }, (_, at) => ({
    ms: THROUGHPUT.stepMs,
    evaluations: values.get(`${first + at}:evaluations`) ?? 0,
    busyMs: values.get(`${first + at}:busyMs`) ?? 0,
  }));
}
