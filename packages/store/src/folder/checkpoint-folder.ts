import { open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { CheckpointPosition, CheckpointStore } from '@octs/experiment';
import { HEADER_BYTES, positionIn } from '@octs/experiment';
import { writeAtomically } from '@octs/files';
import { diskFault, listFolder, unlessAbsent } from './disk.ts';

/** A folder for each run, named by its id, so that the drafts of a killed writer go with the checkpoint. */
export class CheckpointFolder implements CheckpointStore {
  constructor(private readonly folder: string) {}

  put(id: string, bytes: Uint8Array): Promise<void> {
    return this.guarded(async () => {
      if ((await this.positionOf(id)).evaluations > positionIn(bytes).evaluations) return;
      await writeAtomically(this.fileOf(id), bytes);
    });
  }

  /** A file that cannot be read counts as empty, and so as damaged. */
  read(ids: readonly string[]): Promise<Map<string, Uint8Array>> {
    return this.guarded(async () => {
      const found = new Map<string, Uint8Array>();
      for (const id of await this.among(ids)) {
        const bytes = await unlessAbsent(readFile(this.fileOf(id))).catch(() => Buffer.of());
        if (bytes) found.set(id, bytes);
      }
      return found;
    });
  }

  delete(ids: readonly string[]): Promise<void> {
    return this.guarded(async () => {
      for (const id of await this.among(ids))
        await rm(join(this.folder, id), { recursive: true, force: true, maxRetries: 3 });
    });
  }

  list(): ReturnType<CheckpointStore['list']> {
    return this.each(async (id) => {
      let bytes = 0;
      for (const name of await readdir(join(this.folder, id)).catch(() => []))
        bytes += (await unlessAbsent(stat(join(this.folder, id, name))))?.size ?? 0;
      return { bytes };
    });
  }

  positions(ids?: readonly string[]): ReturnType<CheckpointStore['positions']> {
    return this.each((id) => this.positionOf(id), ids);
  }

  private fileOf(id: string): string {
    return join(this.folder, id, 'checkpoint');
  }

  private async positionOf(id: string): Promise<CheckpointPosition> {
    const start = Buffer.alloc(HEADER_BYTES);
    await open(this.fileOf(id))
      .then((file) => file.read(start).finally(() => file.close()))
      .catch(() => {});
    return positionIn(start);
  }

  private each<T>(
    describe: (id: string) => Promise<T>,
    ids?: readonly string[],
  ): Promise<Array<T & { id: string }>> {
    return this.guarded(async () => {
      const all = [];
      for (const id of await this.among(ids)) all.push({ id, ...(await describe(id)) });
      return all;
    });
  }

  private async among(ids?: readonly string[]): Promise<string[]> {
    const present = new Set(await listFolder(this.folder));
    return ids?.filter((id) => present.has(id)) ?? [...present];
  }

  private guarded<T>(action: () => Promise<T>): Promise<T> {
    return action().catch((error) => Promise.reject(diskFault(this.folder, error)));
  }
}
