// The shapes that routes take and give. A test checks real answers against them.

import type { TArray, TOptional, TSchema, TString, TUnsafe } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';

const { Array: list, Optional: optional } = Type;
const [text, count, number] = [Type.String(), Type.Integer(), Type.Number()];

export function choices<const T extends string>(
  values: readonly T[],
  description?: string,
): TUnsafe<T> {
  return Type.Unsafe<T>({ type: 'string', enum: values, description });
}

function orNull(schema: TSchema): TSchema {
  return Type.Union([schema, Type.Null()]);
}

export const about = (description: string): TOptional<TString> =>
  optional(Type.String({ description }));
const repeatable = (description: string): TOptional<TArray<TString>> =>
  optional(list(text, { description }));

export const NAME = { name: Type.String({ description: 'An experiment' }) };
export const NAMES = { name: list(text, { description: 'Experiments' }) };
export const THEME = { theme: optional(choices(['light', 'dark'], 'The colours of figures')) };
export const RUN_FILTERS = {
  ...NAMES,
  solver: repeatable('Only these solvers'),
  problem: repeatable('Only these problems'),
  exact: optional(Type.Boolean({ description: 'Leave out variants that set other options too' })),
  dims: repeatable('Only these dimensions, such as 20,50'),
  seeds: repeatable('Only these seeds, such as 1-5,9'),
};
export const ANALYSIS_INPUT = {
  ...RUN_FILTERS,
  analysis: about('`curves`, the default, or one of /api/analyses'),
  by: repeatable('Group by solver, problem, dim, budget, stop, origin, seed or an option'),
  at: about('Read each run after this many evaluations'),
  target: about('The value that counts as a success'),
  range: about('The two values that count as 0 and 1'),
  measure: optional(choices(['value', 'ert', 'aocc'], 'What solvers are compared by')),
  against: about('The one solver that is tested against each other one'),
  gap: optional(Type.Boolean({ description: 'Draw the curves as their gap to the optimum' })),
  yRange: about("The two ends of the curves' value axis"),
};

const mode = choices(['embedded', 'farm']);
const counts = { total: count, done: count, failed: count };

const runUnderWay = Type.Object({
  id: text,
  cell: text,
  solver: text,
  problem: text,
  dim: count,
  seed: count,
  budget: count,
  evaluations: count,
  best: orNull(number),
  seconds: number,
  progress: number,
  worker: text,
});

export const STATUS = Type.Object({
  name: text,
  owner: text,
  state: choices(['active', 'paused', 'cancelled', 'finished']),
  ...counts,
  running: count,
  waiting: count,
  progress: number,
  underWay: list(runUnderWay),
  workers: optional(count),
  unserved: optional(list(Type.Object({ runs: count, lacks: list(text) }))),
  evaluationsPerSecond: optional(number),
  secondsLeft: optional(number),
});
export const OVERVIEW = Type.Object({ mode, experiments: list(STATUS) });

const worker = Type.Object({
  host: text,
  pid: count,
  version: text,
  threads: count,
  busy: count,
  experiments: list(text),
  permissions: list(text),
  evaluationsPerSecond: number,
  seenAt: text,
});
export const WORKERS = Type.Object({ mode, workers: orNull(list(worker)) });

const identity = { format: count, id: text, cell: text, seed: count, host: text };
const cause = choices(['error', 'timeout', 'memory', 'crash']);
const failure = { ...identity, cause, reason: text, attempts: count, failedAt: text };
export const EXPERIMENT = Type.Object({
  status: STATUS,
  grid: text,
  solvers: list(text),
  problems: list(text),
  names: Type.Object({ solvers: list(text), problems: list(text) }),
  dims: list(count),
  map: list(list(orNull(Type.Object(counts)))),
  failures: list(Type.Object({ ...failure, of: text, count })),
});

export const ANALYSIS_LIST = list(
  Type.Object({
    name: text,
    title: text,
    about: text,
    by: choices(['pool', 'split']),
    options: list(text),
  }),
);
const column = Type.Object({
  key: text,
  title: optional(text),
  align: optional(choices(['left', 'right'])),
  digits: optional(count),
  dataOnly: optional(Type.Boolean()),
  blank: optional(Type.Boolean()),
  boldIf: optional(text),
  divides: optional(Type.Boolean()),
  names: optional(Type.Object({}, { additionalProperties: text })),
});
const row = Type.Object({}, { additionalProperties: Type.Union([text, number, Type.Null()]) });
export const ANALYSIS = Type.Object({
  table: Type.Object({ columns: list(column), rows: list(row) }),
  notes: list(text),
  figures: list(Type.Object({ title: text, svg: text })),
});

const run = {
  id: text,
  cell: text,
  solver: text,
  problem: text,
  names: Type.Object({ solver: text, problem: text }),
  dim: count,
  budget: count,
  seed: count,
  state: choices(['done', 'failed', 'unfinished']),
  best: optional(number),
  feasible: optional(Type.Boolean()),
};
const record = Type.Object(
  { ...identity, best: number, x: text, trace: list(list(number)), improvements: count },
  { additionalProperties: true, description: 'The stored record, with a thinned trace' },
);
export const RUN_PAGE = Type.Object({
  total: count,
  pageSize: count,
  runs: list(Type.Object(run)),
});
export const RUN = Type.Object({
  ...run,
  record: optional(record),
  failure: optional(Type.Object(failure)),
  command: optional(text),
  notes: list(text),
  svg: optional(text),
});
