import { countsOf, type Measured } from '@octs/analysis';
import { statistics, total } from '@octs/core';
import type { Column } from '@octs/report';
import type { Analysis, AnalysisResult, TableRow } from '../study.ts';

const NO_RUNS = { mean: null, std: null, min: null, median: null, max: null };

/** Readers see one of these columns only where some row has another value. */
const USUAL: TableRow = { sense: 'max', failed: 0, unfinished: 0 };

export const analysis: Analysis = {
  title: 'Summary',
  about: 'For each cell: the mean, deviation, least, median and greatest of its best values',
  by: 'pool',
  async run(study): Promise<AnalysisResult> {
    const isPooled = Boolean(study.options.by?.length);
    const groups = await study.bestValues();
    const anyEarly = groups.some(({ early }) => early);
    const rows = groups.map((group) => {
      const { cell, spec } = group.cell;
      const figures = statistics(group.values) ?? NO_RUNS;
      return study.rowOf(group, {
        sense: spec.sense,
        ...(!isPooled && { cell }),
        ...figures,
        ...feasibleMean(group),
        ...(anyEarly && earlyEnds(group)),
      });
    });
    const result = study.result(rows);
    const columns = result.table.columns.map(({ key }): Column => {
      if (key in NO_RUNS) return { key, align: 'right', digits: key === 'std' ? 3 : 6 };
      if (key in USUAL) return { key, dataOnly: rows.every((row) => row[key] === USUAL[key]) };
      return key === 'cell' ? { key, dataOnly: study.hasDistinctRows } : { key };
    });
    return { ...result, table: { columns, rows } };
  },
};

function feasibleMean(group: Measured<number>): TableRow {
  const { values, infeasible } = group;
  if (!infeasible) return {};
  if (countsOf([group]).infeasible === null) return { 'feasible mean': null };
  const penalised = new Map<number, number>();
  for (const value of infeasible) penalised.set(value, (penalised.get(value) ?? 0) + 1);
  const feasible = values.filter((value) => {
    const left = penalised.get(value) ?? 0;
    if (left > 0) penalised.set(value, left - 1);
    return left === 0;
  });
  return { 'feasible mean': statistics(feasible)?.mean ?? null };
}

/** The reasons are those of a record's `stop`. */
function earlyEnds({ early = new Map() }: Measured<number>): TableRow {
  const reasons = [...early.keys()].sort();
  const why = reasons.map((one) => (reasons.length > 1 ? `${early.get(one)} ${one}` : one));
  return { early: total(early.values()), why: why.join(', ') || null };
}
