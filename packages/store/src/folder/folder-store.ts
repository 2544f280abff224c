import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError, type ServiceError } from '@octs/core';
import type {
  CellRuns,
  Experiment,
  ExperimentState,
  RunFailure,
  RunRecord,
  RunSummary,
  TracedRun,
} from '@octs/experiment';
import { runId } from '@octs/experiment';
import { withLock } from '@octs/files';
import { dropCheckpoints } from '../checkpoints.ts';
import { checkStorable, intactFile, SUMMARY_FIELDS } from '../checks.ts';
import { StoredSeeds } from '../missing-runs.ts';
import { type Freed, inPages, type Store, WAITING_FOR_LOCK, type Warn } from '../store.ts';
import { CheckpointFolder } from './checkpoint-folder.ts';
import { diskFault } from './disk.ts';
import { ExperimentFolder } from './experiment-folder.ts';
import { FailureLog } from './failure-log.ts';
import { FileFolder } from './file-folder.ts';
import type { Entry } from './log-index.ts';
import { RunLog } from './run-log.ts';

/** The embedded store. `warn` hears of damaged lines and long waits. The folder is made by the first write. */
export async function openFolderStore(
  path: string,
  warn: Warn = process.emitWarning,
): Promise<Store> {
  const folder = resolve(path);
  const stats = await stat(folder).catch(() => undefined);
  if (stats && !stats.isDirectory()) {
    throw new InputError(`${folder} is not a folder.`, 'folder-unusable');
  }
  return new FolderStore(folder, warn);
}

class FolderStore implements Store {
  readonly checkpoints: CheckpointFolder;
  private readonly recordLog: RunLog<RunRecord>;
  private readonly failureLog: FailureLog;
  private readonly experimentFolder: ExperimentFolder;
  private readonly files: FileFolder;

  constructor(
    readonly location: string,
    private readonly warn: Warn,
  ) {
    const kind = { name: 'a record', fields: SUMMARY_FIELDS, rank: () => 0 };
    this.recordLog = new RunLog(join(location, 'records'), kind, warn);
    this.failureLog = new FailureLog(join(location, 'failures'), warn);
    this.checkpoints = new CheckpointFolder(join(location, 'checkpoints'));
    this.experimentFolder = new ExperimentFolder(join(location, 'experiments'));
    this.files = new FileFolder(join(location, 'files'));
  }

  async putRecords(records: readonly RunRecord[]): Promise<void> {
    checkStorable(records, SUMMARY_FIELDS);
    const writing = this.recordLog.append(function* (index) {
      const written = new Set<string>();
      for (const record of records) {
        const id = runId(record.cell, record.seed);
        if (!written.has(id) && !index.find(record.cell, record.seed)) yield record;
        written.add(id);
      }
    });
    await this.guarded(writing);
  }

  async missing<Runs extends CellRuns>(selection: readonly Runs[]): Promise<Runs[]> {
    const index = await this.guarded(this.recordLog.current());
    const stored = new StoredSeeds();
    for (const runs of selection) {
      const unbroken = index.unbrokenSeeds(runs.cell);
      if (unbroken) stored.add(runs.cell, ...unbroken);
      else for (const seed of index.storedSeeds(runs)) stored.add(runs.cell, seed);
    }
    return stored.missingFrom(selection);
  }

  async *summaries(selection: readonly CellRuns[]): AsyncGenerator<RunSummary[]> {
    const index = await this.guarded(this.recordLog.current());
    for (const page of inPages(index.select(selection))) {
      yield page.map(summaryOf);
      await setImmediate();
    }
  }

  async *traces(selection: readonly CellRuns[]): AsyncGenerator<TracedRun[]> {
    for await (const page of this.records(selection)) {
      yield page.map(({ cell, seed, best, bestAt, evaluations, seconds, trace, times }) => {
        const run = { cell, seed, best, bestAt, evaluations, seconds, trace };
        return times ? { ...run, times } : run;
      });
    }
  }

  async *records(selection: readonly CellRuns[]): AsyncGenerator<RunRecord[]> {
    try {
      yield* this.recordLog.read((await this.recordLog.current()).select(selection));
    } catch (error) {
      throw diskFault(this.location, error);
    }
  }

  async deleteRuns(selection: readonly CellRuns[]): Promise<void> {
    await dropCheckpoints(this, selection);
    await this.clearFailures(selection);
    await this.guarded(this.recordLog.delete(selection));
  }

  async putFailures(failures: readonly RunFailure[]): Promise<void> {
    checkStorable(failures);
    await this.guarded(this.failureLog.put(failures));
  }

  async *failures(selection: readonly CellRuns[]): AsyncGenerator<RunFailure[]> {
    try {
      for await (const page of this.failureLog.read(selection)) {
        const records = await this.recordLog.current();
        const standing = page.filter(({ cell, seed }) => !records.find(cell, seed));
        if (standing.length > 0) yield standing;
      }
    } catch (error) {
      throw diskFault(this.location, error);
    }
  }

  clearFailures(selection: readonly CellRuns[]): Promise<void> {
    return this.guarded(this.failureLog.clear(selection));
  }

  putFile(bytes: Uint8Array): Promise<string> {
    return this.guarded(this.files.put(bytes));
  }

  async readFile(hash: string): Promise<Uint8Array> {
    return intactFile(this.location, hash, await this.guarded(this.files.find(hash)));
  }

  deleteFilesBut(kept: ReadonlySet<string>): Promise<Freed> {
    return this.guarded(this.files.deleteAllBut(kept));
  }

  /** A record's line holds its whole trace. */
  async reclaimTraces(): Promise<Freed> {
    return { count: 0, bytes: 0 };
  }

  experiment(name: string): Promise<Experiment | undefined> {
    return this.guarded(this.experimentFolder.find(name));
  }

  experiments(onDamaged?: (error: ServiceError) => void): Promise<Experiment[]> {
    return this.guarded(this.experimentFolder.list(onDamaged));
  }

  saveExperiment(
    experiment: Experiment,
    files?: ReadonlyMap<string, Uint8Array>,
  ): Promise<boolean> {
    const hasFiles = (): boolean =>
      [...(files?.keys() ?? [])].every((hash) => this.files.has(hash));
    return this.exclusively(async () => hasFiles() && this.experimentFolder.save(experiment));
  }

  exclusively<T>(action: () => Promise<T>): Promise<T> {
    return this.guarded(
      withLock(join(this.location, 'lock'), () => this.warn(WAITING_FOR_LOCK), action),
    );
  }

  /** A saved file never changes, so a new state is a new generation. */
  async setState(name: string, state: ExperimentState): Promise<void> {
    for (;;) {
      const old = await this.experiment(name);
      if (!old || old.state === state) return;
      if (await this.saveExperiment({ ...old, state, generation: old.generation + 1 })) return;
    }
  }

  deleteExperiment(name: string): Promise<void> {
    return this.guarded(this.experimentFolder.delete(name));
  }

  async close(): Promise<void> {
    await this.guarded(Promise.all([this.recordLog.close(), this.failureLog.close()]));
  }

  private guarded<T>(action: Promise<T>): Promise<T> {
    return action.catch((error) => Promise.reject(diskFault(this.location, error)));
  }
}

function summaryOf({ segment, row }: Entry): RunSummary {
  return {
    cell: segment.cell(row),
    seed: segment.seed(row),
    best: segment.field(row, 0),
    bestAt: segment.field(row, 1),
    evaluations: segment.field(row, 2),
    seconds: segment.field(row, 3),
  };
}
