// Finds the options that a grid sweeps.

import { ROLES, type Role, writtenOption } from '@octs/analysis';
import { groupBy } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { functionOf, stopOf } from '../like-runs.ts';

/** These choose a thing, and set nothing about it. */
export const IDENTIFYING = ['file', 'files', 'format', 'run', 'title', 'id', 'instance'];

export interface Sweep {
  readonly role: Role;
  readonly option: string;
  /** The cells of a line differ in nothing but this option. */
  readonly lines: readonly PlannedCell[][];
}

/** For each option of each solver and problem, the cells in which it takes several values. */
export function sweepsOf(cells: readonly PlannedCell[]): Sweep[] {
  return ROLES.flatMap((role) =>
    groupBy(cells, (cell) => cell[role].name).flatMap((family) => {
      const written = new Set(family.flatMap((cell) => Object.keys(cell[role].options)));
      return [...written]
        .filter((option) => !IDENTIFYING.includes(option))
        .map((option) => ({ role, option, lines: linesOf(family, role, option) }))
        .filter(({ lines }) => lines.length > 0);
    }),
  );
}

function linesOf(cells: readonly PlannedCell[], role: Role, option: string): PlannedCell[][] {
  const having = cells.filter((cell) => writtenOption(cell, role, option) !== null);
  return groupBy(having, (cell) => {
    const { solver, problem } = withoutOption(cell, role, option).spec;
    const { dim, budget } = cell.spec;
    const parts = [solver, problem].map(({ options, ...rest }) => [
      rest,
      Object.entries(options).sort(),
    ]);
    return JSON.stringify([parts, dim, budget, stopOf(cell)]);
  }).filter((line) => new Set(line.map((cell) => writtenOption(cell, role, option))).size > 1);
}

/** The same for the lines that share a panel: they differ only in the solver. */
export function panelOf(cell: PlannedCell, { role, option }: Sweep): string {
  return `${functionOf(withoutOption(cell, role, option))} ${cell.spec.budget} ${stopOf(cell)}`;
}

function withoutOption(cell: PlannedCell, role: Role, option: string): PlannedCell {
  const { [option]: _, ...options } = cell.spec[role].options;
  return { ...cell, spec: { ...cell.spec, [role]: { ...cell.spec[role], options } } };
}
