import { resolve } from 'node:path';
import { InputError } from '@octs/core';
import type { Backend, BackendOptions, FarmLocation, Reporter } from '@octs/farm';
import { homeIn, locationIn, openBackend } from '@octs/farm';
import type { Store } from '@octs/store';
import type { Farm } from './farm.ts';
import type { StoreOptions } from './options.ts';

/** What the methods of an open farm share: its place, its backend and its calls under way. */
export class Session implements Reporter {
  readonly location: FarmLocation;
  readonly warn: (message: string) => void;
  readonly note: (message: string) => void;
  private readonly closing = new AbortController();
  private readonly calls = new Set<Promise<unknown>>();
  private readonly warned = new Set<string>();
  private opening: Promise<Backend> | undefined;
  private closed: Promise<void> | undefined;

  constructor(
    { home, farm, onWarning, onNote }: StoreOptions,
    readonly describe: (error: unknown) => string,
    private readonly options?: BackendOptions,
  ) {
    this.location =
      home || farm
        ? { home: resolve(home || homeIn(process.env, '.')), farm }
        : locationIn(process.env, '.');
    this.warn = onWarning ?? ((message) => process.emitWarning(message));
    this.note = onNote ?? this.warn;
  }

  /** For what a watcher would otherwise hear every second. */
  warnOnce(message: string): void {
    if (!this.warned.has(message)) this.warn(message);
    this.warned.add(message);
  }

  /** After a failure, the next call tries again. */
  backend(): Promise<Backend> {
    this.opening ??= openBackend(this.location, this, this.options).catch((error) => {
      this.opening = undefined;
      throw error;
    });
    return this.opening;
  }

  async store(): Promise<Store> {
    return (await this.backend()).store;
  }

  /** A signal that `close` aborts too. */
  until(signal?: AbortSignal): AbortSignal {
    return AbortSignal.any(signal ? [signal, this.closing.signal] : [this.closing.signal]);
  }

  /** Runs one call, which `close` then waits for. */
  async track<T>(call: () => Promise<T>): Promise<T> {
    if (this.closed) throw new InputError('this farm is closed. Open another.', 'closed');
    const result = call();
    this.calls.add(result);
    return result.finally(() => this.calls.delete(result));
  }

  close(): Promise<void> {
    this.closing.abort();
    this.closed ??= Promise.allSettled(this.calls).then(async () => {
      await (await this.opening?.catch(() => undefined))?.close();
    });
    return this.closed;
  }
}

/** One of the front door's methods, with its session in front. */
export type Method<Key extends keyof Farm> = Farm[Key] extends (
  ...args: infer Arguments
) => infer Result
  ? (session: Session, ...args: Arguments) => Result
  : never;
