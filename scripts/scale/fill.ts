import type { RunRecord } from '@octs/experiment';
import { runId } from '@octs/experiment';
import { openMongoStore, readCells } from '@octs/store';

/**
 * Stores copies of a finished experiment's records under further seeds, until each of its cells has
 * the seeds from 1 to `lastSeed`. The store writes them as it writes a worker's.
 */
export async function fill(uri: string, name: string, lastSeed: number): Promise<void> {
  const store = await openMongoStore(uri);
  try {
    for (const cell of await readCells(store, name)) {
      const computed: RunRecord[] = [];
      for await (const page of store.records([cell])) computed.push(...page);
      for (let shift = computed.length; shift < lastSeed; shift += computed.length) {
        const copies = computed.slice(0, lastSeed - shift).map((record) => {
          const seed = record.seed + shift;
          return { ...record, id: runId(record.cell, seed), seed };
        });
        await store.putRecords(copies);
      }
    }
  } finally {
    await store.close();
  }
}
