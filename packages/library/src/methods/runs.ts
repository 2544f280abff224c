import { parseFilters } from '@octs/analysis';
import { LIMITS } from '@octs/experiment';
import { listRuns, RUN_SORTS, RUN_STATES, type RunState, selectNamed } from '@octs/results';
import { storeFor } from '@octs/store';
import * as reader from '../read-options.ts';
import { experimentNames, FILTERS, readOptions } from '../read-options.ts';
import type { Method } from '../session.ts';

export const runs: Method<'runs'> = async (session, names, options) => {
  const read = readOptions(options, {
    ...FILTERS,
    state: (value: unknown): RunState[] =>
      reader.words(reader.texts(value)).map(reader.choice('state', RUN_STATES)),
    sort: reader.choice('column', RUN_SORTS),
    offset: reader.integer(0, LIMITS.runs),
    limit: reader.integer(1, 100_000),
  });
  const [list, filters] = [experimentNames(names), parseFilters(read)];
  const store = await storeFor(await session.store(), list);
  return listRuns(store, await selectNamed(store, list, filters), {
    offset: 0,
    limit: 50,
    ...read,
  });
};
