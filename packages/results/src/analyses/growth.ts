import { countsOf, growth, type Measured, runningTime } from '@octs/analysis';
import { groupBy } from '@octs/core';
import { AXIS_TITLES, type Panel, picturesOf } from '@octs/report';
import { conditionsOf, tierName } from '../measures/conditions.ts';
import { contestsOf } from '../measures/contests.ts';
import { runningTimeTitle } from '../measures/measures.ts';
import { type Effort, runningTimes, timeUnit } from '../measures/targets.ts';
import type { Analysis, AnalysisResult, Study } from '../study.ts';

export const analysis: Analysis = {
  title: 'Growth',
  about: 'For each solver and problem: the exponent k of ERT ≈ c · dᵏ, and a figure',
  by: 'split',
  options: ['target'],
  run: ertGrowth,
};

type Timed = Measured<Effort> & { readonly ert: number | null };

/** How the expected running time grows with the dimension. */
async function ertGrowth(study: Study): Promise<AnalysisResult> {
  const timed = await runningTimes(study);
  const order = new Map(study.cells.map((cell, at) => [cell, at]));
  // A solver's cells that repeat one run count once. One with no finished run still gets its row.
  const all = [
    ...contestsOf(study, timed).flat(),
    ...timed.filter(({ values }) => values.length === 0),
  ]
    .map((group) => ({ ...group, ...runningTime(group.values) }))
    .sort(
      (a, b) =>
        a.cell.spec.dim - b.cell.spec.dim || (order.get(a.cell) ?? 0) - (order.get(b.cell) ?? 0),
    );
  const withTier = (problem: string, { cell }: Timed): string =>
    [problem, tierName(conditionsOf(study).tierOf(cell))].filter(Boolean).join(', ');
  const nameOf = (group: Timed): string => withTier(study.problem(group.cell), group);
  const problems = groupBy(all, nameOf).map((group) =>
    groupBy(group, ({ cell }) => study.solver(cell)),
  );
  const pointsOf = (line: readonly Timed[]): Array<{ dim: number; ert: number }> =>
    line.flatMap(({ cell, ert }) => (ert === null ? [] : [{ dim: cell.spec.dim, ert }]));

  const rows = problems.flat().map((line) => ({
    solver: study.solver(line[0].cell),
    problem: nameOf(line[0]),
    ...countsOf(line),
    dims: new Set(line.map(({ cell }) => cell.spec.dim)).size,
    solved: pointsOf(line).length,
    ...growth(pointsOf(line)),
  }));
  const panels = problems
    .filter((lines) => lines.some((line) => line.length > 1 && pointsOf(line).length > 0))
    .map(
      (lines): Panel => ({
        key: nameOf(lines[0][0]),
        title: withTier(study.names.of('problem', lines[0][0].cell).text, lines[0][0]),
        x: { title: 'Dimension', integer: true },
        y: { title: runningTimeTitle(study), log: true },
        series: lines.map((line) => ({
          ...study.series(line[0].cell),
          points: pointsOf(line).map(({ dim, ert }) => ({ x: dim, y: ert })),
        })),
      }),
    );
  study.notes.push('The exponent is k in ERT = c · d^k, over the dimensions that some run solved.');
  if (rows.every(({ dims }) => dims < 2))
    study.notes.push('An exponent needs two dimensions, and these runs have one.');
  const caption =
    `${AXIS_TITLES[timeUnit(study)]} spent for each success, in runs of ${study.horizons.extent(study.cells)}. ` +
    'A dimension with no success has no point.';
  const pictures = picturesOf('growth', {
    title: study.title('Expected running time'),
    caption,
    panels,
  });
  return study.result(rows, pictures);
}
