import { parseName } from '@octs/analysis';
import { atOption, formatSpec, InputError, quote, type Spec } from '@octs/core';
import { checkLabel, type Labels, labelFits, type PlannedCell, unfitLabel } from '@octs/experiment';
import type { Table, TableValue } from '../tables/table.ts';

/** The label given to this very spec, if any. */
export function ownLabel(labels: Labels, spec: Spec): string | undefined {
  const text = formatSpec(spec);
  return Object.hasOwn(labels, text) ? labels[text] : undefined;
}

/** The label given to all specs of this name, if any. */
export function nameLabel(labels: Labels, { name }: Spec): string | undefined {
  return ownLabel(labels, { name, options: {} });
}

/** A spec in a report's data. A label for a name alone keeps all its options. */
export function specLabel(labels: Labels, spec: Spec): string {
  const name = nameLabel(labels, spec);
  const inherited = name === undefined ? undefined : `${name} (${writtenOptions(spec).join(', ')})`;
  return ownLabel(labels, spec) ?? inherited ?? formatSpec(spec);
}

export function writtenOptions({ options }: Spec): string[] {
  return Object.entries(options).map(([key, value]) => `${key} = ${value}`);
}

/** The spec that a label is for. An imported solver may have any name. */
export function labelledSpec(text: string): Spec {
  try {
    return parseName(text);
  } catch (error) {
    if (error instanceof InputError) return { name: text, options: {} };
    throw error;
  }
}

/**
 * Reads each `SPEC=TEXT`. Both sides may hold an equals sign, so SPEC is the longest start of the
 * text that fits one of the cells' solvers and problems.
 */
export function parseLabels(written: readonly string[], cells: readonly PlannedCell[]): Labels {
  if (written.length === 0) return {};
  const specs = cells.flatMap(({ solver, problem }) => [solver, problem]);
  return Object.fromEntries(written.map((text) => atOption('label', () => split(text, specs))));
}

function split(text: string, specs: readonly Spec[]): [spec: string, label: string] {
  const ends = [...text.matchAll(/=/g)].map(({ index }) => index);
  const specTo = (end: number): Spec => labelledSpec(text.slice(0, end));
  const end = ends.findLast((at) => {
    const spec = specTo(at);
    return specs.some((one) => labelFits(spec, one) || one.name === text.slice(0, at));
  });
  if (end === undefined && ends.length > 0) throw unfitLabel(text.slice(0, ends.at(-1)), specs);
  const label = end === undefined ? '' : text.slice(end + 1).trim();
  if (end === undefined || label === '') {
    throw new InputError(`${quote(text)} gives no label. Write SPEC=TEXT, such as octs=OCTS.`);
  }
  return [formatSpec(specTo(end)), checkLabel(specTo(end), label)];
}

/** The table with labels in place of the specs in its `solver` and `problem` columns. */
export function labelledTable(table: Table, cells: readonly PlannedCell[], labels: Labels): Table {
  const specs = cells.flatMap(({ solver, problem }) => [solver, problem]);
  const shown = new Map<TableValue, string>(
    specs.map((spec) => [formatSpec(spec), specLabel(labels, spec)]),
  );
  const rows = table.rows.map((row) => ({
    ...row,
    solver: shown.get(row.solver) ?? row.solver,
    problem: shown.get(row.problem) ?? row.problem,
  }));
  const columns = table.columns.map(({ names, ...column }) => {
    if (!names) return column;
    const moved = Object.entries(names).map(([value, name]) => [shown.get(value) ?? value, name]);
    return { ...column, names: Object.fromEntries(moved) };
  });
  return { columns, rows };
}
