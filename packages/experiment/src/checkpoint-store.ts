import type { RunProgress } from './run-progress.ts';

/** A checkpoint starts with a line of JSON, which is no longer than this. */
export const HEADER_BYTES = 1000;

/** How far a run had come. */
export type CheckpointPosition = Pick<RunProgress, 'evaluations' | 'seconds'>;

/** Keeps the latest checkpoint of each unfinished run, by the run's id. */
export interface CheckpointStore {
  /** Replaces a run's checkpoint, whole or not at all. One that has come further stays. */
  put(id: string, bytes: Uint8Array): Promise<void>;
  /** Those of these runs that have one. */
  read(ids: readonly string[]): Promise<Map<string, Uint8Array>>;
  delete(ids: readonly string[]): Promise<void>;
  /** All of them, with their sizes. Parts that a killed writer left count too. */
  list(): Promise<Array<{ readonly id: string; readonly bytes: number }>>;
  /** Of these runs, or of all. It is quick. */
  positions(ids?: readonly string[]): Promise<Array<CheckpointPosition & { readonly id: string }>>;
}

/** What a checkpoint's first line says. A damaged one stands at the start. */
export function positionIn(bytes: Uint8Array): CheckpointPosition {
  try {
    const [line] = new TextDecoder().decode(bytes.subarray(0, HEADER_BYTES)).split('\n');
    const { evaluations, seconds } = JSON.parse(line);
    if (Number.isSafeInteger(evaluations) && evaluations > 0 && seconds >= 0)
      return { evaluations, seconds };
  } catch {
    // The run that reads it gives the warning.
  }
  return { evaluations: 0, seconds: 0 };
}
