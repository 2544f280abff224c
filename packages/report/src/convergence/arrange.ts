import { endOf } from '@octs/analysis';
import { formatSpec, groupBy } from '@octs/core';
import { cellId, type PlannedCell } from '@octs/experiment';

/** A problem with more panels continues in a second figure. */
const MOST_PANELS = 100;

const ANY_SOLVER = { name: '', revision: 0, options: {} };

/**
 * Cells share a panel only if they differ in nothing but the solver. Problems and their variants
 * keep the cells' order; each one's panels go by dimension, then by budget.
 */
export function cellsByPanel(cells: readonly PlannedCell[]): PlannedCell[][] {
  const panels = groupBy(cells, ({ spec }) =>
    cellId({ ...spec, solver: ANY_SOLVER, foreign: undefined }),
  );
  return groupBy(panels, ([{ problem }]) => formatSpec(problem)).flatMap((variant) =>
    variant.sort(
      ([a], [b]) =>
        a.spec.dim - b.spec.dim || a.spec.budget - b.spec.budget || endOf(a).at - endOf(b).at,
    ),
  );
}

/** A figure a problem, with all its variants. */
export function cellsByFigure(cells: readonly PlannedCell[]): PlannedCell[][] {
  return groupBy(cells, ({ problem }) => problem.name)
    .flatMap((some) => groupBy(cellsByPanel(some), (_, i) => Math.floor(i / MOST_PANELS)))
    .map((panels) => panels.flat());
}
