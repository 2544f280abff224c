import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OctsError, Trace } from '@octs/core';
import { InputError, RunError, ServiceError, withoutSecrets } from '@octs/core';
import { product } from '@octs/experiment';
import type { SearchProgress } from '@octs/runner';
import { ownGroup } from '@octs/user-code';
import { keepBestSoFar } from '../best-so-far.ts';
import type { Solved } from '../farm.ts';
import type { SolveOptions } from '../options.ts';
import type { Session } from '../session.ts';
import { withBestSoFar } from './solve-here.ts';

const PROCESS_FILE = join(product.root, 'dist', 'solve-process.js');
const ERRORS = { InputError, ServiceError, RunError };
/** After an abort, the process has this long to give its own result. */
const ABORT_GRACE_MS = 250;
/** After its result, it has this long to run the module's exit handlers. */
const EXIT_GRACE_MS = 2000;

/** A line that the search's process sends. */
export interface SearchNews {
  /** More of the result so far. */
  readonly known?: Partial<Solved>;
  readonly note?: string;
  readonly warning?: string;
  readonly progress?: SearchProgress;
  readonly result?: Solved;
  /** The fields of what was thrown. */
  readonly error?: Partial<OctsError>;
  /** With an error: the result until then. */
  readonly found?: Solved;
}

/**
 * Makes a run of users' modules in a process of its own. No signal reaches a thread that a module
 * keeps busy, so the process reports each new best point at once, and is killed if it must be.
 */
export async function solveApart(
  { signal, onProgress, ...options }: SolveOptions,
  hearer: Pick<Session, 'note' | 'warn'>,
): Promise<Solved> {
  signal?.throwIfAborted();
  const OCTS_SCRATCH = mkdtempSync(join(tmpdir(), 'octs-solve-'));
  const child = spawn(process.execPath, [PROCESS_FILE], {
    detached: process.platform !== 'win32',
    env: { ...withoutSecrets(process.env), OCTS_SCRATCH },
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
  });
  const kill = ownGroup(child);
  const exited = once(child, 'exit');
  // The pipe then closes, even if something that the code started held it open.
  exited.then(kill, kill);
  const abort = (): void => {
    child.kill('SIGINT');
    setTimeout(kill, ABORT_GRACE_MS).unref();
  };
  signal?.addEventListener('abort', abort);
  const pipe = (child.stdio[3] as Duplex).on('error', () => {});
  pipe.end(JSON.stringify(options, plain));

  const soFar: Partial<Solved> = { stop: 'interrupted' };
  const trace: Trace = [];
  let startedAt = 0;

  function heard(): Solved | undefined {
    if (trace.length === 0) return undefined;
    const found = soFar as Solved;
    const evaluations = Math.max(soFar.evaluations ?? 0, found.bestAt);
    return { ...found, evaluations, trace, seconds: (performance.now() - startedAt) / 1000 };
  }

  function report(progress: SearchProgress): void {
    try {
      onProgress?.(progress);
    } catch (error) {
      throw keepBestSoFar(error, heard());
    }
  }

  try {
    for await (const text of createInterface({ input: pipe }).on('error', () => {})) {
      // A kill may cut the last line short. A whole one ends in a tab, which JSON never holds.
      if (!text.endsWith('\t')) continue;
      const { known, note, warning, progress, result, error, found } = JSON.parse(
        text,
      ) as SearchNews;
      if (result || error)
        await Promise.race([exited, sleep(EXIT_GRACE_MS, undefined, { ref: false })]);
      if (result) return result;
      if (error && signal?.aborted && trace.length === 0 && error.name === 'AbortError') break;
      if (error) throw keepBestSoFar(revived(error), found);
      if (note) hearer.note(note);
      if (warning) hearer.warn(warning);
      if (progress) startedAt ||= performance.now();
      if (progress) report(progress);
      if (known?.bestAt !== undefined) trace.push([known.bestAt, known.best as number]);
      Object.assign(soFar, known);
    }
    const [code, killedBy] = await exited;
    const found = heard();
    if (!signal?.aborted) {
      const error = new RunError(
        `the search's process ended with ${killedBy ?? `exit code ${code}`}.`,
      );
      throw withBestSoFar(error, found);
    }
    if (!found) throw signal.reason;
    return found;
  } finally {
    signal?.removeEventListener('abort', abort);
    kill();
    await exited.catch(() => {});
    rmSync(OCTS_SCRATCH, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** JSON has no typed arrays and no big integers. */
function plain(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
  return typeof value === 'bigint' ? String(value) : value;
}

function revived(fields: Partial<OctsError>): Error {
  const Kind = ERRORS[fields.name as keyof typeof ERRORS];
  return Object.assign(Kind ? new Kind('') : new Error(), fields);
}
