import { type FileHandle, readdir } from 'node:fs/promises';
import { ServiceError } from '@octs/core';

const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full. Free some space and try again; every stored run is kept.',
  EDQUOT: 'Your disk quota is used up. Free some space and try again; every stored run is kept.',
};

/** Turns the system's errors into a `ServiceError` that names the folder and a remedy. */
export function diskFault(folder: string, thrown: unknown): unknown {
  const error = thrown instanceof ServiceError ? thrown.cause : thrown;
  if (!(error instanceof Error && 'syscall' in error)) return thrown;
  const reason = `Cannot use ${folder} (${error.message}).`;
  const remedy = REMEDIES[codeOf(error)];
  const fault = remedy
    ? new ServiceError(`${reason} ${remedy}`)
    : new ServiceError(reason, 'folder-unusable');
  return Object.assign(fault, { cause: error });
}

/** Undefined where the file or folder does not exist. */
export async function unlessAbsent<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw error;
  }
}

/** Hidden names are left out: unfinished writes, and files such as .DS_Store. */
export async function listFolder(folder: string): Promise<string[]> {
  const names = (await unlessAbsent(readdir(folder))) ?? [];
  return names.filter((name) => !name.startsWith('.'));
}

/** Throws unless a folder can be listed, or does not exist yet. */
export async function checkReadable(folder: string): Promise<void> {
  await listFolder(folder).catch((error) => {
    throw diskFault(folder, error);
  });
}

export function isAbsence(error: unknown): boolean {
  return codeOf(error) === 'ENOENT';
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

const NEWLINE = 10;

/**
 * The lines in bytes `start` to `end` of a file, a few at a time, each with its newline. What
 * follows the last newline is left out: its writer is still at work, or was killed.
 */
export async function* wholeLines(
  file: FileHandle,
  start: number,
  end: number,
): AsyncGenerator<Buffer[]> {
  if (start >= end) return;
  const chunks = file.createReadStream({
    start,
    end: end - 1,
    highWaterMark: 1 << 18,
    autoClose: false,
  });
  let begun: Buffer[] = [];
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    const lines: Buffer[] = [];
    let from = 0;
    for (let to = chunk.indexOf(NEWLINE) + 1; to > 0; to = chunk.indexOf(NEWLINE, from) + 1) {
      const rest = chunk.subarray(from, to);
      lines.push(begun.length > 0 ? Buffer.concat([...begun, rest]) : rest);
      begun = [];
      from = to;
    }
    if (from < chunk.length) begun.push(chunk.subarray(from));
    yield lines;
  }
}
