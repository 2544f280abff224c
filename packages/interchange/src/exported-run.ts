import { formatSpec } from '@octs/core';
import type { PlannedCell, RunRecord } from '@octs/experiment';

/** A whole record, with the readable names that its experiment gives it. */
export interface ExportedRun extends RunRecord {
  readonly solver: string;
  readonly problem: string;
  readonly dim: number;
  /** `Number.MAX_SAFE_INTEGER` if it has none. */
  readonly budget: number;
}

/** The fields come in one order, whichever store the record is from, and the long ones last. */
export function exportedRun(record: RunRecord, cell: PlannedCell): ExportedRun {
  const { id, seed, best, bestAt, evaluations, stop, seconds, x, spec, trace } = record;
  const { replayable, origin, version, host, finishedAt, format } = record;
  const ordered: ExportedRun = {
    id,
    solver: formatSpec(cell.solver),
    problem: formatSpec(cell.problem),
    dim: spec.dim,
    budget: spec.budget,
    seed,
    best,
    bestAt,
    evaluations,
    stop,
    seconds,
    replayable,
    origin,
    version,
    host,
    finishedAt,
    format,
    cell: record.cell,
    spec,
    x,
    trace,
  };
  // A record may have optional fields too, and an export loses none.
  return Object.assign(ordered, record);
}
