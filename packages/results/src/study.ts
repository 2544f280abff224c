import type { Layout, Measured } from '@octs/analysis';
import {
  bestSoFar,
  cellFacets,
  clockTrace,
  countsOf,
  facetsFor,
  LEFT_OUT,
  layoutBy,
  layoutByCell,
  measureGroups,
  varies,
} from '@octs/analysis';
import { atOption, counted, formatList, formatSpec, total } from '@octs/core';
import { countRuns, type PlannedCell, type RunSummary, type TracedRun } from '@octs/experiment';
import type { Column, Labels, Picture, Series, Table, TableValue } from '@octs/report';
import { listed, Names, specLabel } from '@octs/report';
import type { Store } from '@octs/store';
import { Horizons, timelessNote } from './horizons.ts';
import { withoutRepeats } from './like-runs.ts';
import { Endings } from './measures/endings.ts';
import type { TestName } from './report/statistical-tests.ts';

export interface AnalysisOptions {
  /** solver, problem, dim, budget, stop, origin, seed, or the names of options. */
  readonly by?: readonly string[];
  /** These three are numbers or arithmetic in `d`. A range is two, with a comma between. `at` may also be a time. */
  readonly at?: string;
  readonly target?: string;
  readonly range?: string;
  readonly measure?: 'value' | 'ert' | 'aocc';
  /** A solver, as a table or a filter names it. */
  readonly against?: string;
  /** These replace the solvers' specs in the rows too. */
  readonly labels?: Labels;
  /** What readers see. By default, tables show specs, and figures the names of these cells. */
  readonly names?: Names;
  /** For the terminal: a table keeps the specs that one types, but for the user's own names. */
  readonly keepSpecs?: boolean;
  /** For tables and figures that readers see: the notes beside them use the same names. */
  readonly namesInNotes?: boolean;
}

/** The options that only some analyses take. */
export const ANALYSIS_OPTIONS = ['target', 'range', 'measure', 'against'] as const;

/** What an analysis decides that a paper must state, in the order of a methods paragraph. */
export const CHOICES = ['target', 'range', 'against', 'table'] as const;
export type Choice = (typeof CHOICES)[number];

export interface AnalysisResult {
  readonly table: Table;
  /** What a reader must know before comparing the rows. They name no flag, for every caller shows them. */
  readonly notes: readonly string[];
  readonly pictures: readonly Picture[];
  /** For a report's methods. `analyse` adds them. */
  readonly tests?: readonly TestName[];
  readonly choices?: ReadonlyMap<Choice, string>;
  /** The finished runs that were left out, because they kept no times. */
  readonly timeless?: number;
}

export type TableRow = Record<string, TableValue>;

/** The runs under analysis, with what all analyses ask of them. It keeps no trace. */
export class Study {
  readonly notes: string[] = [];
  /** Unless `by` pools them, in the order of a table's rows. */
  readonly cells: readonly PlannedCell[];
  private readonly layout: Layout;
  readonly horizons: Horizons;
  private timeless = 0;
  private facets?: ReturnType<typeof cellFacets>;
  readonly names: Names;
  /** The statistical tests used so far, in any part of the study. */
  readonly tests: Set<TestName>;
  /** The choices made so far, each in words that a paper can take. */
  readonly choices: Map<Choice, string>;

  constructor(
    readonly store: Store,
    chosen: readonly PlannedCell[],
    readonly options: AnalysisOptions,
    /** For a study of some of the chosen runs: the study of all, and what tells this part apart. */
    private readonly partOf?: { readonly whole: Study; readonly name?: string },
  ) {
    const { at, by = [] } = options;
    this.names = options.names ?? partOf?.whole.names ?? new Names(chosen, options.labels);
    this.tests = partOf?.whole.tests ?? new Set();
    this.choices = partOf?.whole.choices ?? new Map();
    this.horizons = new Horizons(chosen, at, partOf !== undefined);
    const cells = by.length > 0 ? this.toPool(chosen, by) : chosen;
    this.layout = by.length > 0 ? atOption('by', () => layoutBy(cells, by)) : layoutByCell(cells);
    this.cells = by.length > 0 ? cells : this.layout.grouping.groups.map((group) => group.cells[0]);
    this.notes.push(...poolingNotes(this.layout), ...this.horizons.notes(chosen));
  }

  /** The study of all chosen runs, a group a cell. Names, styles and default scales follow it. */
  get whole(): Study {
    if (this.partOf) return this.partOf.whole;
    const { by, ...options } = this.options;
    return by?.length ? new Study(this.store, this.cells, options) : this;
  }

  solver(cell: PlannedCell): string {
    const name = this.nameOf('solver', cell);
    return name === formatSpec(cell.solver)
      ? specLabel(this.options.labels ?? {}, cell.solver)
      : name;
  }

  problem(cell: PlannedCell): string {
    return this.nameOf('problem', cell);
  }

  /** For a note: the user's own name, or else what the table beside it shows. */
  mention(role: 'solver' | 'problem', cell: PlannedCell): string {
    const { given, text } = this.names.of(role, cell);
    return given || this.options.namesInNotes ? text : this[role](cell);
  }

  /** The same for a solver as the rows have it. */
  mentionSolver(solver: string): string {
    const cell = this.whole.cells.find((one) => this.solver(one) === solver);
    return cell ? this.mention('solver', cell) : solver;
  }

  /** Records a choice. It holds for all parts of the study, so only the first one words it. */
  state(choice: Choice, sentences: () => ReadonlyArray<string | false>): void {
    if (!this.choices.has(choice)) this.choices.set(choice, sentences().filter(Boolean).join(' '));
  }

  /** How a figure names and draws a cell's solver. */
  series(cell: PlannedCell): Pick<Series, 'key' | 'label' | 'style'> {
    const { text: label } = this.names.of('solver', cell);
    return { key: this.solver(cell), label, style: this.names.style(cell) };
  }

  /** A figure's title, which says what part of the runs it shows. */
  title(text: string): string {
    return this.partOf?.name ? `${text}, ${this.partOf.name}` : text;
  }

  /** For each group, its runs' best values where they are read. Without `at` it reads no trace. */
  async bestValues(): Promise<Measured<number>[]> {
    if (!this.horizons.checkpoint)
      return this.collect(this.store.summaries(this.cells), ({ best }) => best);
    let late = 0;
    const all = await this.measure(({ trace }, cell) => {
      const { at } = this.horizons.of(cell);
      if (trace[0][0] > at) late++;
      return bestSoFar(trace, at);
    });
    if (late > 0) {
      this.notes.push(
        `At the checkpoint, ${counted(late, 'run')} had no value yet. Such a run counts with its ` +
          'first value, which flatters it. Choose a later checkpoint.',
      );
    }
    return all;
  }

  /**
   * For each group, any measure of its runs. Where a cell is read by the clock, its traces count seconds,
   * and its runs that kept no times are left out.
   */
  measure<T>(
    of: (run: TracedRun, cell: PlannedCell, stored: TracedRun) => T,
  ): Promise<Measured<T>[]> {
    return this.collect(this.store.traces(this.cells), of, (run, cell) => {
      if (this.horizons.of(cell).unit === 'evaluations') return run;
      const trace = clockTrace(run, cell);
      return trace && { ...run, trace };
    });
  }

  /** A group's row: the columns that name it, what became of its runs, and then `figures`. */
  rowOf(group: Measured<unknown>, figures: TableRow): TableRow {
    const { cells, seed } = group;
    const rest = Object.assign(countsOf([group]), figures);
    // An object that gets its keys one by one, or from a spread, takes several times the memory.
    const row: Array<[string, TableValue]> = [];
    for (const { name, role, of, dataOnly } of this.layout.labels) {
      if (dataOnly && !(name in figures)) continue;
      const isTaken = role && (name in rest || name === 'at');
      const values = cells.map(name === 'solver' ? (cell) => this.solver(cell) : of);
      row.push([isTaken ? `${role}.${name}` : name, listed(values)]);
    }
    if (this.horizons.checkpoint)
      row.push(['at', listed(cells.map((cell) => this.horizons.written(cell)))]);
    if (seed !== undefined) row.push(['seed', seed]);
    if ('sense' in figures) row.push(['sense', figures.sense]);
    return Object.fromEntries(row.concat(Object.entries(rest)));
  }

  /** Whether the other columns of `rowOf` tell all rows apart, so that readers need no cell id. */
  get hasDistinctRows(): boolean {
    return !this.layout.labels.some(({ name, dataOnly }) => name === 'cell' && !dataOnly);
  }

  /** What an analysis returns: these rows, with the notes gathered so far. */
  result(rows: readonly TableRow[], pictures: readonly Picture[] = []): AnalysisResult {
    return {
      table: tableOf(rows),
      notes: [...new Set(this.notes)],
      pictures,
      timeless: this.timeless,
    };
  }

  /** A pooled row counts a run once, though several budgets or stop rules repeat it. */
  private toPool(chosen: readonly PlannedCell[], by: readonly string[]): readonly PlannedCell[] {
    if (!this.horizons.checkpoint && chosen.every(({ spec }) => !spec.stop)) return chosen;
    const { named } = atOption('by', () => facetsFor(chosen, by));
    const cells = withoutRepeats(chosen, (cell) =>
      JSON.stringify([this.horizons.written(cell), named.map(({ of }) => of(cell))]),
    );
    const repeats = countRuns(chosen) - countRuns(cells);
    if (repeats > 0) {
      this.notes.push(
        `Left out ${counted(repeats, 'run')} whose seed another budget or stop rule has too.`,
      );
    }
    return cells;
  }

  private nameOf(role: 'solver' | 'problem', cell: PlannedCell): string {
    const owner = this.partOf?.whole ?? this;
    owner.facets ??= cellFacets(owner.cells);
    return String(owner.facets[role].of(cell));
  }

  private async collect<Run extends RunSummary, T>(
    runs: AsyncIterable<Run[]>,
    of: (run: Run, cell: PlannedCell, stored: Run) => T,
    read?: (run: Run, cell: PlannedCell) => Run | undefined,
  ): Promise<Measured<T>[]> {
    const { store, layout } = this;
    const cells = new Map(this.cells.map((cell) => [cell.cell, cell]));
    const endings = new Endings(layout.grouping.indexOf);
    const all = await measureGroups(layout.grouping, runs, store.failures(this.cells), (stored) => {
      const cell = cells.get(stored.cell) as PlannedCell;
      const run = read ? read(stored, cell) : stored;
      if (!run) return LEFT_OUT;
      endings.see(run, cell, this.horizons.of(cell));
      return of(run, cell, stored);
    });
    this.timeless = countRuns(this.cells) - total(all.map(({ planned }) => planned));
    if (this.timeless > 0) this.notes.push(timelessNote(this.timeless, countRuns(this.cells)));
    this.notes.push(...(await endings.settle(store, all)));
    const { failed, unfinished } = countsOf(all);
    if (failed + unfinished > 0) {
      this.notes.push(
        `The statistics leave out ${failed + unfinished} of ${countRuns(this.cells)} runs: ` +
          `${failed} failed, ${unfinished} unfinished.`,
      );
    }
    return all;
  }
}

/** Readers see the columns `failed` and `unfinished` only where some run is either. */
export function tableOf(rows: readonly TableRow[], known: readonly Column[] = []): Table {
  const keys = new Set<string>();
  for (const row of rows) for (const key in row) keys.add(key);
  const looks = new Map(known.map((column) => [column.key, column]));
  const gaps = rows.some(({ failed, unfinished }) => failed || unfinished);
  const columns = [...keys].map((key) => ({
    key,
    dataOnly: !gaps && (key === 'failed' || key === 'unfinished'),
    ...looks.get(key),
  }));
  return { columns, rows };
}

function poolingNotes({ grouping, labels }: Layout): string[] {
  const pooled = labels.filter(({ of }) => varies(grouping, of)).map(({ name }) => name);
  if (pooled.length === 0) return [];
  return [
    `Rows pool runs that differ in ${formatList(pooled)}, and list what ` +
      `they pool. Group by ${pooled.join(',')} too, to keep them apart.`,
  ];
}

/** One way to turn runs into a table, and perhaps into figures. */
export interface Analysis {
  /** Its name for readers, as on the dashboard. */
  readonly title: string;
  /** What a row is, and what it gives. */
  readonly about: string;
  /**
   * What `by` does. With `pool`, the study's groups hold the runs that share those values. With
   * `split`, for analyses that compare solvers, `run` is called on each such part of the runs.
   */
  readonly by: 'pool' | 'split';
  /** The options that it takes beside `at` and `by`. */
  readonly options?: ReadonlyArray<(typeof ANALYSIS_OPTIONS)[number]>;
  /** Whether these cells give it anything to show. By default, they do. */
  appliesTo?(cells: readonly PlannedCell[]): boolean;
  /** With `split`, the columns that hold a solver's name. By default, `solver`. */
  readonly solverColumns?: readonly string[];
  run(study: Study): Promise<AnalysisResult>;
}
