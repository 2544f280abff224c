import type { Measured } from '@octs/analysis';
import { Curve, countsOf, ECDF_TARGETS, fromStart, stepsTo, targetsHit } from '@octs/analysis';
import { groupBy, meanOf } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import {
  AXIS_TITLES,
  type Axis,
  type Panel,
  picturesOf,
  type Series,
  type TableValue,
} from '@octs/report';
import { describeHorizon } from '../horizons.ts';
import { conditionsOf } from '../measures/conditions.ts';
import { completeContests, contestsOf } from '../measures/contests.ts';
import { valueRanges } from '../measures/ranges.ts';
import type { Analysis, AnalysisResult, Study } from '../study.ts';

const SHARES = { 'at 1%': 0.01, 'at 10%': 0.1, 'at 100%': 1 };

export const analysis: Analysis = {
  title: 'ECDF',
  about:
    'For each solver, dimension and budget: the share of targets hit, and a figure of it over time',
  by: 'split',
  options: ['range'],
  run: ecdf,
};

/** The share of (run, target) pairs that are hit, with each problem weighing the same. */
async function ecdf(study: Study): Promise<AnalysisResult> {
  const rangeOf = await valueRanges(study);
  const conditions = conditionsOf(study);
  const { horizons } = study;
  const countsFor = (cell: PlannedCell): number[] => stepsTo(horizons.of(cell));
  const keyOf = (cell: PlannedCell): string => `${conditions.keyOf(cell)} ${study.solver(cell)}`;
  const pools = new Map(
    groupBy(study.cells, keyOf).flatMap((cells) => {
      const pool = { curve: new Curve(countsFor(cells[0])), seeds: new Set<number>() };
      return cells.map(({ cell }) => [cell, pool] as const);
    }),
  );
  const all = await study.measure(({ trace, seed }, cell) => {
    const pool = pools.get(cell.cell);
    if (cell.spec.foreign || !pool?.seeds.has(seed))
      pool?.curve.add(
        targetsHit(fromStart(trace, cell.spec, horizons.of(cell).unit), rangeOf(cell)),
      );
    pool?.seeds.add(seed);
  });
  const sizeOf = ({ cell }: Measured<unknown>): string =>
    [`d = ${cell.spec.dim}, ${describeHorizon(horizons.of(cell))}`, conditions.tierOf(cell).stop]
      .filter(Boolean)
      .join(', stop: ');

  const rows: Array<Record<string, TableValue>> = [];
  const panels: Panel[] = [];
  for (const alike of groupBy(contestsOf(study, all), ([first]) => sizeOf(first))) {
    const contests = completeContests(study, alike);
    if (contests.length === 0) continue;
    const series = contests[0].map(({ cell }, solver): Series => {
      const own = contests.map((contest) => contest[solver]);
      const lines = own.map((one) => pools.get(one.cell.cell)?.curve.points() ?? []);
      const points = countsFor(cell).map((x, i) => ({
        x,
        y: meanOf(lines.map((line) => line[i].mean)),
      }));
      const end = horizons.of(cell).at;
      const shares = Object.entries(SHARES).map(([key, share]) => [
        key,
        points.find(({ x }) => x >= share * end)?.y,
      ]);
      const names = {
        solver: study.solver(cell),
        dim: cell.spec.dim,
        ...horizons.column(cell, 'budget'),
        ...conditions.stopColumn(cell),
        problems: contests.length,
      };
      rows.push({ ...names, ...countsOf(own), ...Object.fromEntries(shares) });
      return { ...study.series(cell), points, runs: countsOf(own).runs };
    });
    const y: Axis = { title: 'Share of targets hit', range: [0, 1] };
    panels.push({
      title: sizeOf(contests[0][0]),
      x: { title: AXIS_TITLES[horizons.of(contests[0][0].cell).unit], log: true },
      y,
      series,
    });
  }
  const caption = `${ECDF_TARGETS} evenly spaced targets for each problem, over all its finished runs.`;
  const pictures = picturesOf('ecdf', { title: study.title('ECDF over targets'), caption, panels });
  return study.result(rows, pictures);
}
