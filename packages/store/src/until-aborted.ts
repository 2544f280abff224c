import type { CellRuns } from '@octs/experiment';
import type { Store } from './store.ts';

/** The store, whose long reads throw the signal's reason at the next page once it is aborted. */
export function untilAborted(store: Store, signal?: AbortSignal): Store {
  if (!signal) return store;
  function stopping<Page>(
    read: (selection: readonly CellRuns[]) => AsyncIterable<Page>,
  ): typeof read {
    return async function* (selection) {
      for await (const page of read.call(store, selection)) {
        signal?.throwIfAborted();
        yield page;
      }
    };
  }
  return Object.assign(Object.create(store), {
    summaries: stopping(store.summaries),
    traces: stopping(store.traces),
    records: stopping(store.records),
  });
}
