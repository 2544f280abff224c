import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, quote } from '@octs/core';
import { type CheckpointStore, runIds } from '@octs/experiment';
import type { Outcome } from '../outcomes.ts';
import type { Task } from '../pool/messages.ts';
import { SIGNAL_SPREAD_SECONDS } from '../preemption.ts';
import type { Written } from './format.ts';

/** Five kills then cost a run of ten minutes at most an eighth of its work. */
const DEFAULT_SECONDS = 15;

/** Carries checkpoints between a pool's threads and the store. A write that fails stops no run. */
export class CheckpointKeeper {
  /** The time between a run's checkpoints. */
  readonly seconds = checkpointSeconds();
  /** The runs that have one in the store, as far as this pool knows. */
  private readonly stored = new Set<string>();
  private readonly unwritten = new Map<string, Uint8Array>();
  private readonly writing = new Map<string, Promise<void>>();

  constructor(
    private readonly store: CheckpointStore,
    private readonly warn: (message: string) => void,
  ) {}

  /** The checkpoints of these runs. `among` spares the store a request, if the caller knows which had one. */
  async read(
    tasks: readonly Task[],
    among?: ReadonlySet<string>,
  ): Promise<Map<string, Uint8Array>> {
    const ids = runIds(tasks).filter((id) => !among || among.has(id) || this.stored.has(id));
    if (ids.length === 0) return new Map();
    const found = await this.store.read(ids);
    for (const id of found.keys()) this.stored.add(id);
    return found;
  }

  /** One that is in doubt waits a moment, and is dropped if its batch is `over` by then. */
  async take(id: string, { bytes, spare, inDoubt }: Written, over: AbortSignal): Promise<void> {
    if (
      inDoubt &&
      !(await sleep(1000 * SIGNAL_SPREAD_SECONDS, true, { signal: over }).catch(() => false))
    )
      return;
    this.unwritten.set(id, bytes);
    if (!spare) await this.write(id);
  }

  /** Passes on a run's warning. A checkpoint to `discard` must go, or it would keep newer ones out. */
  hear(id: string, message: string, discard?: boolean): void {
    this.warn(message);
    if (discard) void this.inTurn(id, () => this.store.delete([id]));
  }

  /** Waits for the checkpoints of runs that have left their thread. Spare ones are written, unless the run ended. */
  async settle(tasks: readonly Task[], ended: Outcome): Promise<void> {
    if (this.unwritten.size + this.writing.size === 0) return;
    for (const id of endedIds(ended)) this.unwritten.delete(id);
    const ids = runIds(tasks).filter((id) => this.unwritten.has(id) || this.writing.has(id));
    await Promise.all(ids.map((id) => this.write(id)));
  }

  /**
   * Removes the checkpoints of runs whose records or failures are stored. A run that only passed a limit
   * keeps its own, for a try with a higher one.
   */
  async drop({ records, failures }: Outcome): Promise<void> {
    if (this.stored.size === 0) return;
    const final = failures.filter(({ cause }) => cause !== 'timeout' && cause !== 'memory');
    const ids = endedIds({ records, failures: final }).filter((id) => this.stored.has(id));
    if (ids.length > 0) await this.store.delete(ids);
    for (const id of ids) this.stored.delete(id);
  }

  private write(id: string): Promise<void> {
    return this.inTurn(id, async () => {
      const bytes = this.unwritten.get(id);
      if (!bytes) return;
      this.unwritten.delete(id);
      this.stored.add(id);
      await this.store.put(id, bytes);
    });
  }

  /** One change to a run's checkpoint at a time. */
  private inTurn(id: string, change: () => Promise<void>): Promise<void> {
    const next = Promise.resolve(this.writing.get(id))
      .then(change)
      .catch((error) => this.warn(`A checkpoint of run ${id} was not stored: ${messageOf(error)}`))
      .finally(() => this.writing.get(id) === next && this.writing.delete(id));
    this.writing.set(id, next);
    return next;
  }
}

function endedIds({ records, failures }: Outcome): string[] {
  return [...records, ...failures].map(({ id }) => id);
}

function checkpointSeconds(): number {
  const text = process.env.OCTS_CHECKPOINT_SECONDS;
  const seconds = text ? Number(text) : DEFAULT_SECONDS;
  if (seconds > 0) return seconds;
  throw new InputError(
    `OCTS_CHECKPOINT_SECONDS is ${quote(String(text))}. Give a number of seconds above 0, such as ${DEFAULT_SECONDS}.`,
  );
}
