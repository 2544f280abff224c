import { open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type CheckpointStore, HEADER_BYTES, positionIn } from '@octs/experiment';
import { writeAtomically } from '@octs/files';
import { diskFault, listFolder, unlessAbsent } from './disk.ts';

/** What a writer that was killed left behind is removed at this age. */
const ABANDONED_MS = 600_000;

/** One file for each run, named by its id. */
export class CheckpointFolder implements CheckpointStore {
  constructor(private readonly folder: string) {}

  put(id: string, bytes: Uint8Array): Promise<void> {
    return this.guarded(() => writeAtomically(join(this.folder, id), bytes));
  }

  /** A file that cannot be read counts as empty, and so as damaged. */
  read(ids: readonly string[]): Promise<Map<string, Uint8Array>> {
    return this.guarded(async () => {
      const found = new Map<string, Uint8Array>();
      for (const id of await this.among(ids)) {
        const bytes = await unlessAbsent(readFile(join(this.folder, id))).catch(() => Buffer.of());
        if (bytes) found.set(id, bytes);
      }
      return found;
    });
  }

  delete(ids: readonly string[]): Promise<void> {
    return this.guarded(async () => {
      for (const id of await this.among(ids)) await rm(join(this.folder, id), { force: true });
      await this.removeAbandonedDrafts();
    });
  }

  list(): ReturnType<CheckpointStore['list']> {
    return this.guarded(async () => {
      const all = [];
      for (const id of await listFolder(this.folder)) {
        const stats = await unlessAbsent(stat(join(this.folder, id)));
        if (stats) all.push({ id, bytes: stats.size });
      }
      return all;
    });
  }

  positions(): ReturnType<CheckpointStore['positions']> {
    return this.guarded(async () => {
      const all = [];
      for (const id of await listFolder(this.folder))
        all.push({ id, ...positionIn(await this.startOf(id).catch(() => Buffer.of())) });
      return all;
    });
  }

  private async startOf(id: string): Promise<Uint8Array> {
    const file = await open(join(this.folder, id));
    return (await file.read(Buffer.alloc(HEADER_BYTES)).finally(() => file.close())).buffer;
  }

  private async among(ids: readonly string[]): Promise<string[]> {
    const present = new Set(await listFolder(this.folder));
    return ids.filter((id) => present.has(id));
  }

  private async removeAbandonedDrafts(): Promise<void> {
    for (const name of (await unlessAbsent(readdir(this.folder))) ?? []) {
      const path = join(this.folder, name);
      const stats = name.startsWith('.draft-') ? await unlessAbsent(stat(path)) : undefined;
      if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS) await rm(path, { force: true });
    }
  }

  private guarded<T>(action: () => Promise<T>): Promise<T> {
    return action().catch((error) => Promise.reject(diskFault(this.folder, error)));
  }
}
