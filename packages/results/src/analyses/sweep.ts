import { countsOf, endOf, type Measured, type Role, writtenOption } from '@octs/analysis';
import { groupBy, statistics } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { type DataPoint, type Panel, type Picture, picturesOf } from '@octs/report';
import { describeHorizon } from '../horizons.ts';
import { type Measure, measureOf, runningTimeTitle } from '../measures/measures.ts';
import { IDENTIFYING, panelOf, type Sweep, sweepsOf } from '../measures/sweeps.ts';
import type { Analysis, AnalysisResult, Study, TableRow } from '../study.ts';

export const analysis: Analysis = {
  title: 'Sweep',
  about: 'For each option that takes several values: the result at each value, and a figure',
  by: 'split',
  options: ['measure'],
  appliesTo: (cells) => sweepsOf(cells).length > 0,
  run: sweep,
};

const FIGURES = { value: 'mean', ert: 'ert', aocc: 'aocc' };

async function sweep(study: Study): Promise<AnalysisResult> {
  const sweeps = sweepsOf(study.cells);
  if (sweeps.length === 0) {
    study.notes.push('No option takes several values in these runs, so there is no sweep.');
    return study.result([]);
  }
  const measure = await measureOf(study);
  const groups = new Map(measure.groups.map((group) => [group.cell, group]));
  const drawn = sweeps.map((one) => new SweptOption(study, measure, groups, one));
  return study.result(
    drawn.flatMap((one) => one.rows()),
    drawn.flatMap((one) => one.pictures()),
  );
}

class SweptOption {
  /** Each by the option's rising value, where that is a number. */
  private readonly lines: PlannedCell[][];

  constructor(
    private readonly study: Study,
    private readonly measure: Measure,
    private readonly groups: ReadonlyMap<PlannedCell, Measured<number>>,
    private readonly sweep: Sweep,
  ) {
    this.lines = sweep.lines.map((line) => this.inOrder(line));
  }

  rows(): TableRow[] {
    const { study, measure, sweep } = this;
    return this.lines.flat().map((cell) => ({
      option: sweep.option,
      value: writtenOption(cell, sweep.role, sweep.option),
      solver: study.solver(cell),
      problem: study.problem(cell),
      dim: cell.spec.dim,
      ...study.horizons.column(cell),
      ...countsOf([this.groupOf(cell)]),
      [FIGURES[measure.name]]: this.heightOf(cell)?.y ?? null,
    }));
  }

  pictures(): Picture[] {
    const { study, measure, sweep } = this;
    const { role, option } = sweep;
    const [[first]] = this.lines;
    const groups = groupBy(this.lines, ([cell]) => panelOf(cell, sweep));
    const titles = groups.map(
      ([[cell]]) => `${this.nameOf('problem', cell)}, d = ${cell.spec.dim}`,
    );
    const panels = groups.map((lines, i) => {
      const isShared = titles.indexOf(titles[i]) !== titles.lastIndexOf(titles[i]);
      const budget = isShared ? `, ${describeHorizon(endOf(lines[0][0]))}` : '';
      return { title: titles[i] + budget, ...this.panel(lines) };
    });
    const shows =
      measure.name === 'ert'
        ? 'A value with no success has no point.'
        : 'Mean of the runs, with a band of ± 0.5 standard deviation.';
    return picturesOf(`sweep-${first[role].name}-${option}`, {
      title: study.title(`The option ${option} of ${study.names.of(role, first).base}`),
      caption: `After ${study.horizons.extent(this.lines.flat())}. ${shows} The values are evenly spaced.`,
      panels,
    });
  }

  private panel(lines: readonly PlannedCell[][]): Panel {
    const { study, measure, sweep } = this;
    const categories = [...new Set(this.inOrder(lines.flat()).map((cell) => this.valueOf(cell)))];
    const isOneSolver =
      sweep.role === 'solver' &&
      new Set(this.lines.map(([cell]) => this.nameOf('solver', cell))).size === 1;
    const series = lines.map((line) => ({
      ...study.series(line[0]),
      ...(sweep.role === 'solver' && { key: undefined, label: this.nameOf('solver', line[0]) }),
      // The style of one value would not stand for them all.
      ...(isOneSolver && {
        style: { colour: study.series(line[0]).style.colour, marker: 'circle' as const },
      }),
      points: line.flatMap((cell): DataPoint[] => {
        const [x, height] = [categories.indexOf(this.valueOf(cell)), this.heightOf(cell)];
        return height ? [{ x, ...height, cell: cell.cell }] : [];
      }),
    }));
    const title = {
      value: lines[0][0].spec.sense === 'max' ? 'Best value' : 'Best value (lower is better)',
      ert: runningTimeTitle(study),
      aocc: 'AOCC',
    }[measure.name];
    return {
      x: { title: sweep.option, categories, range: [-0.4, categories.length - 0.6] },
      y: { title, log: measure.name === 'ert' },
      series,
    };
  }

  private heightOf(cell: PlannedCell): Omit<DataPoint, 'x'> | undefined {
    const group = this.groupOf(cell);
    const y = this.measure.figure(group);
    if (!Number.isFinite(y)) return undefined;
    const std = this.measure.name === 'ert' ? null : statistics(group.values)?.std;
    return std ? { y, low: y - std / 2, high: y + std / 2 } : { y };
  }

  /** Without the swept option. */
  private nameOf(role: Role, cell: PlannedCell): string {
    const { text, base } = this.study.names.of(role, cell);
    if (role !== this.sweep.role) return text;
    const others = Object.entries(cell[role].options)
      .filter(([key]) => key !== this.sweep.option)
      .filter(([key]) => key === 'instance' || !IDENTIFYING.includes(key))
      .map(([key, value]) => `${key} = ${value}`);
    return others.length > 0 ? `${base} (${others.join(', ')})` : base;
  }

  private groupOf(cell: PlannedCell): Measured<number> {
    return this.groups.get(cell) as Measured<number>;
  }

  private valueOf(cell: PlannedCell): string {
    return String(writtenOption(cell, this.sweep.role, this.sweep.option));
  }

  private inOrder(cells: readonly PlannedCell[]): PlannedCell[] {
    const { role, option } = this.sweep;
    const sizeOf = ({ spec }: PlannedCell): number => Number(spec[role].options[option]);
    return cells.toSorted((a, b) => sizeOf(a) - sizeOf(b) || 0);
  }
}
