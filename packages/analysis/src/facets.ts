import { formatSpec, InputError, quote, unknownName, writtenBudget } from '@octs/core';
import {
  contentHash,
  type PlannedCell,
  PRODUCT_NAME,
  runsCode,
  stopClauses,
  usualRevision,
} from '@octs/experiment';
import { optionNames, ROLES, type Role, writtenOption } from './cell-options.ts';

export type FacetValue = string | number | null;

/** Something that a cell has one value of, and that runs can be grouped by. */
export interface Facet {
  readonly name: string;
  /** For an option, and for the solver and the problem themselves. */
  readonly role?: Role;
  of(cell: PlannedCell): FacetValue;
}

/** What every cell has. */
export function cellFacets(
  cells: readonly PlannedCell[],
): Record<Role | 'dim' | 'budget' | 'stop' | 'origin' | 'cell', Facet> {
  return {
    solver: labelFacet(cells, 'solver'),
    problem: labelFacet(cells, 'problem'),
    dim: { name: 'dim', of: ({ spec }) => spec.dim },
    budget: { name: 'budget', of: ({ spec }) => writtenBudget(spec.budget) },
    stop: { name: 'stop', of: ({ spec }) => stopClauses(spec.stop).join(' or ') || 'budget' },
    origin: { name: 'origin', of: ({ spec }) => spec.foreign?.origin ?? PRODUCT_NAME },
    cell: { name: 'cell', of: ({ cell }) => cell },
  };
}

/** The option called `NAME`, `solver.NAME` or `problem.NAME`. An error offers `others` too. */
export function optionFacet(
  cells: readonly PlannedCell[],
  name: string,
  others: readonly string[],
): Facet {
  const options = ROLES.flatMap((role) =>
    optionNames(cells, role).map((option) => ({ role, option, full: `${role}.${option}` })),
  );
  const found = options.filter(({ option, full }) => name === option || name === full);
  if (found.length === 0) {
    const known = options.map(({ option, full }) => (name.includes('.') ? full : option));
    throw unknownName('name', name, [...new Set([...others, ...known])]);
  }
  if (found.length > 1) {
    throw new InputError(
      `both a solver and a problem have the option ${quote(name)}. ` +
        `Write ${found.map(({ full }) => full).join(' or ')}.`,
    );
  }
  const [{ role, option }] = found;
  return { name, role, of: (cell) => writtenOption(cell, role, option) };
}

/**
 * The spec as it was written. Where one spec stands for several things, because a file or a
 * revision changed between experiments, each gets a hash suffix to tell them apart. The two forms of
 * a solver have two revisions, but count as one thing unless both ran on the same problem.
 */
function labelFacet(cells: readonly PlannedCell[], role: Role): Facet {
  const versionOf = ({ spec }: PlannedCell, revision = spec[role].revision): string =>
    [revision, ...Object.values(spec[role].files ?? {}).sort()].join();
  const ours = new Set(
    cells.filter(({ spec }) => !spec.foreign).map((cell) => formatSpec(cell[role])),
  );
  const labelOf = (cell: PlannedCell): string => {
    const label = formatSpec(cell[role]);
    return role === 'solver' && cell.spec.foreign && ours.has(label)
      ? `${label} (imported)`
      : label;
  };
  const versions = new Map<string, string>();
  const ambiguous = new Set<string>();
  const meet = (label: string, where: string, version: string): void => {
    const key = `${where}\n${label}`;
    if ((versions.get(key) ?? version) !== version) ambiguous.add(label);
    versions.set(key, version);
  };
  for (const cell of cells) {
    const label = labelOf(cell);
    const { solver, problem } = cell.spec;
    meet(label, '', versionOf(cell, role === 'solver' ? usualRevision(solver) : problem.revision));
    if (role === 'solver' && runsCode(cell.spec))
      meet(label, JSON.stringify([problem.name, problem.options, problem.files]), versionOf(cell));
  }
  return {
    name: role,
    role,
    of(cell): string {
      const label = labelOf(cell);
      return ambiguous.has(label) ? `${label} #${contentHash(versionOf(cell)).slice(0, 6)}` : label;
    },
  };
}
