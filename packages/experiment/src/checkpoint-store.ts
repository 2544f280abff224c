/** Keeps the latest checkpoint of each unfinished run, by the run's id. Only the runner reads their bytes. */
export interface CheckpointStore {
  /** Replaces a run's checkpoint, whole or not at all. */
  put(id: string, bytes: Uint8Array): Promise<void>;
  /** Those of these runs that have one. */
  read(ids: readonly string[]): Promise<Map<string, Uint8Array>>;
  delete(ids: readonly string[]): Promise<void>;
  list(): Promise<Array<{ readonly id: string; readonly bytes: number }>>;
}
