import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readdirSync, rmdirSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** It takes memory only for what it holds. */
const ROOMY = 'size=8g';
/** What a writer may add between measuring the disk and shrinking it. */
const SLACK_BYTES = 128 << 20;

/** A file system of its own, which can be full. */
export class Disk {
  readonly folder: string = mkdtempSync(join(tmpdir(), 'octs-disk-'));
  private readonly filler = join(this.folder, 'filler');

  constructor() {
    execFileSync('mount', ['-t', 'tmpfs', '-o', ROOMY, 'octs-soak', this.folder]);
  }

  fill(): void {
    const { blocks, bfree, bsize } = statfsSync(this.folder);
    this.resize(`size=${(blocks - bfree) * bsize + SLACK_BYTES}`);
    try {
      for (const piece = Buffer.alloc(1 << 22); ; ) appendFileSync(this.filler, piece);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
    }
  }

  makeRoom(): void {
    rmSync(this.filler);
    this.resize(ROOMY);
  }

  wipe(): void {
    for (const name of readdirSync(this.folder))
      rmSync(join(this.folder, name), { recursive: true });
  }

  remove(): void {
    if (spawnSync('umount', ['--lazy', this.folder]).status === 0) rmdirSync(this.folder);
  }

  private resize(size: string): void {
    execFileSync('mount', ['-o', `remount,${size}`, this.folder]);
  }
}
