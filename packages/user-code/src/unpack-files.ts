import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { fullDisk, type InputFiles, isDiskFull } from '@octs/core';

export interface Unpacked {
  /** Where the files' paths start. */
  readonly folder: string;
  remove(): void;
}

const roots = new Set<string>();

/**
 * Writes the files whose role is a path into a new folder. A pool names their parent in
 * OCTS_SCRATCH and removes it, for its threads may be killed at any time.
 */
export function unpackFiles(files: InputFiles): Unpacked {
  const parent = process.env.OCTS_SCRATCH ?? tmpdir();
  let root: string | undefined;
  try {
    mkdirSync(parent, { recursive: true, mode: 0o700 });
    root = mkdtempSync(join(parent, 'octs-code-'));
    return unpackInto(root, files);
  } catch (error) {
    if (root) remove(root);
    throw isDiskFull(error)
      ? fullDisk(`your code to the temporary folder ${tmpdir()}`, error)
      : error;
  }
}

function unpackInto(root: string, files: InputFiles): Unpacked {
  if (!process.listeners('exit').includes(removeAll)) process.on('exit', removeAll);
  roots.add(root);

  const paths = Object.keys(files).filter((role) => /^\.\.?\//.test(role));
  // Nest the folder deep enough that paths with `../` stay inside the root.
  const climbs = paths.map((path) => posix.normalize(path).split('/').lastIndexOf('..') + 1);
  const folder = join(root, ...Array<string>(Math.max(0, ...climbs)).fill('_'));
  mkdirSync(folder, { recursive: true });
  for (const path of paths) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), files[path].bytes, { mode: 0o700 });
  }
  return { folder, remove: () => remove(root) };
}

function remove(root: string): void {
  roots.delete(root);
  rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}

function removeAll(): void {
  for (const root of roots) remove(root);
}
