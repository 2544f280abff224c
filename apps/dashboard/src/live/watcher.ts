import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Farm } from '@octs/library';
import type { Health, Watched } from '../api/schemas/farm.ts';
import { failureOf } from '../failure.ts';
import { type Follows, stampOf } from './stamp.ts';

const TICK_MS = 1000;
const MOST_UNDER_WAY = 100;
/** A page that is this far behind has stopped reading. It gets all anew when it connects again. */
const MOST_UNREAD_BYTES = 16 << 20;

/** Reads the farm's state each second while any page listens, once for all of them. */
export class Watcher {
  private readonly streams = new Set<PassThrough>();
  private timer?: NodeJS.Timeout;
  private experiments: readonly Watched[] = [];
  /** The event that holds them. It is absent until they are first read. */
  private listed?: string;
  private outages: Health['outages'] = [];
  private error?: string;
  private reading?: Promise<void>;
  private isChecking = false;
  private readAt = -Infinity;
  private restsUntil = 0;

  constructor(
    private readonly farm: Farm,
    private readonly readOnly: boolean,
  ) {}

  /** Server-sent events, until the stream is destroyed: `health` each second, and `experiments` at each change. */
  listen(): PassThrough {
    const stream = new PassThrough();
    stream.write(`retry: ${TICK_MS}\n\n`);
    if (this.timer || this.isFresh()) stream.write(this.healthEvent() + (this.listed ?? ''));
    else this.listed = undefined;
    this.streams.add(stream);
    stream.on('close', () => {
      this.streams.delete(stream);
      if (this.streams.size > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    });
    if (!this.timer) {
      this.timer = setInterval(() => this.tick(), TICK_MS);
      this.tick();
    }
    return stream;
  }

  /** An answer that was computed under the same stamp still holds. */
  async stamp(follows: Follows, names: readonly string[]): Promise<string> {
    if (follows === 'clock') return `clock ${Math.floor(performance.now() / TICK_MS)}`;
    const isKnown = names.every((name) => this.experiments.some((one) => one.name === name));
    if (!isKnown || !(this.timer || this.isFresh()))
      await Promise.race([this.read(), sleep(2 * TICK_MS, undefined, { ref: false })]);
    return stampOf(follows, names, this.experiments);
  }

  /** Reads the experiments now, such as after a change that this server has made. */
  async refresh(): Promise<void> {
    await this.reading;
    await this.read();
  }

  close(): void {
    for (const stream of this.streams) stream.destroy();
  }

  private isFresh(): boolean {
    return performance.now() - this.readAt < TICK_MS;
  }

  /** A read can hang for long in an outage, so outages are looked for beside it. */
  private tick(): void {
    if (performance.now() >= this.restsUntil || !this.listed) void this.read();
    if (this.isChecking) return;
    this.isChecking = true;
    void this.farm
      .outages()
      .catch(() => this.outages)
      .then((outages) => {
        Object.assign(this, { outages, isChecking: false });
        this.send(this.healthEvent());
      });
  }

  private read(): Promise<void> {
    this.reading ??= this.readExperiments().finally(() => {
      this.reading = undefined;
    });
    return this.reading;
  }

  private async readExperiments(): Promise<void> {
    const startedAt = performance.now();
    try {
      const [statuses, listed] = await Promise.all([this.farm.experiments(), this.farm.list()]);
      const submitted = new Map(listed.map(({ name, submittedAt }) => [name, submittedAt]));
      this.experiments = statuses.map((status) => ({
        ...status,
        underWay: status.underWay.slice(0, MOST_UNDER_WAY),
        longRuns: status.underWay.length,
        submittedAt: submitted.get(status.name) ?? '',
      }));
      [this.error, this.readAt] = [undefined, performance.now()];
      // Many large experiments must not take up all of this process.
      this.restsUntil = this.readAt + Math.min(this.readAt - startedAt, 3 * TICK_MS);
      const event = eventOf('experiments', this.experiments);
      if (event !== this.listed) this.send(event);
      this.listed = event;
    } catch (error) {
      this.error = failureOf(error as Error).body.error;
    }
  }

  private healthEvent(): string {
    const { farm, readOnly, outages, error, readAt } = this;
    const age = this.listed ? Math.floor((performance.now() - readAt) / 1000) : undefined;
    return eventOf('health', { mode: farm.mode, readOnly, outages, error, age } satisfies Health);
  }

  private send(event: string): void {
    for (const stream of this.streams) {
      if (stream.writableLength > MOST_UNREAD_BYTES) stream.destroy();
      else stream.write(event);
    }
  }
}

function eventOf(name: string, data: unknown): string {
  return `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;
}
