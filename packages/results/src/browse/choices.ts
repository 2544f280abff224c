import type { Role } from '@octs/analysis';
import { formatSpec, groupBy } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { Names } from '@octs/report';

/** What filters can choose from. A `name` is the one that tables and figures show. */
export interface FilterChoices {
  readonly solvers: ReadonlyArray<{ readonly spec: string; readonly name: string }>;
  readonly problems: FilterChoices['solvers'];
  readonly dims: readonly number[];
}

export function choicesOf(cells: readonly PlannedCell[]): FilterChoices {
  const names = new Names(cells);
  const listOf = (role: Role): FilterChoices['solvers'] =>
    groupBy(cells, (cell) => formatSpec(cell[role])).map(([cell]) => ({
      spec: formatSpec(cell[role]),
      name: names.of(role, cell).text,
    }));
  const dims = [...new Set(cells.map(({ spec }) => spec.dim))].sort((a, b) => a - b);
  return { solvers: listOf('solver'), problems: listOf('problem'), dims };
}
