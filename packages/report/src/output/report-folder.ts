import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { contentHash } from '@octs/experiment';
import { Drafts } from '@octs/files';
import { Encoder } from './encoder.ts';

export const MANIFEST = 'manifest.json';
const LONGEST_STEM = 80;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** Enough to keep the encoder busy, while the next figure's runs are read and laid out. */
const MOST_UNDER_WAY = 16;

type Content = string | Uint8Array;

/** The files of one report, while it is written. */
export class ReportFolder {
  readonly encoder = new Encoder();
  private readonly written = new Map<string, string>();
  /** A write that failed stays here, so that every later wait fails. */
  private readonly underWay = new Set<Promise<void>>();

  private constructor(
    private readonly path: string,
    private readonly drafts: Drafts,
  ) {}

  /** The files appear once `make` has ended. If it fails, the last report stays as it was. */
  static fill<T>(path: string, make: (folder: ReportFolder) => Promise<T>): Promise<T> {
    const drafts = new Drafts();
    const folder = new ReportFolder(path, drafts);
    return drafts.after(async () => {
      try {
        const made = await make(folder);
        await folder.hashes();
        return made;
      } finally {
        await Promise.allSettled(folder.underWay);
        await folder.encoder.close();
      }
    });
  }

  /** Returns the file's path, as soon as there is room to begin another. */
  async write(name: string, content: Content | Promise<Content>): Promise<string> {
    const path = join(this.path, name);
    const writing = Promise.resolve(content).then(async (ready) => {
      await this.drafts.write(path, ready);
      this.written.set(name, contentHash(ready));
      this.underWay.delete(writing);
    });
    writing.catch(() => {});
    this.underWay.add(writing);
    while (this.underWay.size > MOST_UNDER_WAY) await Promise.race(this.underWay);
    return path;
  }

  /** The content hashes of all files so far, by name. */
  async hashes(): Promise<ReadonlyMap<string, string>> {
    await Promise.all(this.underWay);
    return this.written;
  }
}

/** A file's name for any text: safe on every system and in LaTeX, and not among `taken`. */
export function fileStem(text: string, taken: ReadonlySet<string> = new Set()): string {
  const words = text.toLowerCase().match(/[a-z0-9]+/g) ?? ['unnamed'];
  const stem = words.join('-').slice(0, LONGEST_STEM);
  let free = stem;
  for (let n = 2; taken.has(free) || WINDOWS_DEVICE.test(free); n++) free = `${stem}-${n}`;
  return free;
}

/**
 * A folder in `parent` that no other experiments' report uses. It is named by the words of their
 * names, with a hash added where that folder is another's: by its manifest, or while it has none,
 * because one of the `older` experiments has the same words.
 */
export async function defaultReportFolder(
  parent: string,
  names: readonly string[],
  older: readonly string[],
): Promise<string> {
  const stem = folderStem(names.join('-'));
  const plain = join(parent, stem);
  const hashed = `${plain}-${contentHash(keyOf(names)).slice(0, 8)}`;
  if (await reportedIn(hashed)) return hashed;
  const holder = await reportedIn(plain);
  const isFree = holder ? holder === keyOf(names) : !older.map(folderStem).includes(stem);
  return isFree ? plain : hashed;
}

/** A name with no Latin letter or digit keeps its own letters, few enough to fit any disk. */
function folderStem(name: string): string {
  const words = /[a-z0-9]/i.test(name) ? null : name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu);
  return words ? [...words.join('-')].slice(0, 40).join('') : fileStem(name);
}

function keyOf(names: readonly string[]): string {
  return JSON.stringify([...new Set(names)]);
}

async function reportedIn(folder: string): Promise<string | undefined> {
  try {
    const { experiments } = JSON.parse(await readFile(join(folder, MANIFEST), 'utf8'));
    return keyOf(experiments.map(({ name }: { name: string }) => name));
  } catch {
    return undefined;
  }
}
