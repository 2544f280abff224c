import { existsSync } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { contentHash } from '@octs/experiment';
import { writeAtomically } from '@octs/files';
import type { Freed } from '../store.ts';
import { listFolder, unlessAbsent } from './disk.ts';

const HASH = /^[0-9a-f]{64}$/;

/** Files under their content hashes. */
export class FileFolder {
  constructor(private readonly root: string) {}

  async put(bytes: Uint8Array): Promise<string> {
    const hash = contentHash(bytes);
    const intact = (await this.find(hash))?.equals(bytes);
    if (!intact) await writeAtomically(join(this.root, hash), bytes);
    return hash;
  }

  async find(hash: string): Promise<Buffer | undefined> {
    return HASH.test(hash) ? unlessAbsent(readFile(join(this.root, hash))) : undefined;
  }

  has(hash: string): boolean {
    return existsSync(join(this.root, hash));
  }

  async deleteAllBut(kept: ReadonlySet<string>): Promise<Freed> {
    const freed = { count: 0, bytes: 0 };
    for (const name of await listFolder(this.root)) {
      if (!HASH.test(name) || kept.has(name)) continue;
      freed.bytes += (await stat(join(this.root, name))).size;
      await rm(join(this.root, name));
      freed.count++;
    }
    return freed;
  }
}
