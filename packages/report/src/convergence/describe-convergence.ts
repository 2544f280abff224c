import type { DataPoint, Figure } from '../figure/figure.ts';
import { Names } from '../names/names.ts';
import { cellsByPanel } from './arrange.ts';
import { captionOf } from './caption.ts';
import type { CellCurve } from './cell-curve.ts';
import { type AxisChoices, convergencePanel } from './convergence-panel.ts';
import { panelKeys, seriesKeys } from './data-keys.ts';
import { extentOf } from './extent.ts';
import { endsEarly } from './focus.ts';
import type { Line } from './panel-notes.ts';
import { panelTitles } from './panel-titles.ts';

export interface ConvergenceOptions extends AxisChoices {
  /** By default the problem's, where all panels share one. An empty title leaves it out. */
  readonly title?: string;
  /** Those of a whole report, so that each solver has the same name and look in all its figures. */
  readonly names?: Names;
  /** The name of a built-in solver to draw bold. */
  readonly stress?: string;
  /** The checkpoint at which the report's tables read the runs. If it is a time, the curves are by the clock. */
  readonly at?: string;
}

/** The best so far: by default its mean ± 0.5 deviation. Series come in the order of their cells. */
export function describeConvergence(
  curves: readonly CellCurve[],
  options: ConvergenceOptions = {},
): Figure {
  const byCell = new Map(curves.map((curve) => [curve.cell, curve]));
  const { names = new Names([...byCell.keys()]), stress, at } = options;
  const groups = cellsByPanel([...byCell.keys()]);
  const lines = groups.map((cells) => {
    const keys = seriesKeys(cells, names.labels);
    return cells.map((cell, i): Line => {
      const curve = byCell.get(cell) as CellCurve;
      const style = { ...names.style(cell), ...(cell.solver.name === stress && { bold: true }) };
      const { text: label } = names.of('solver', cell);
      const series = { key: keys[i], label, style, cell: cell.cell, runs: curve.runs };
      return { curve, series: { ...series, points: pointsOf(curve) } };
    });
  });
  const drawn = lines.flat().map(({ series }) => series.points);
  const logX = options.logX ?? endsEarly(drawn.filter(({ length }) => length > 0));
  const firsts = groups.map(([first]) => first);
  const titles = panelTitles(firsts, names, options.title);
  const keys = panelKeys(firsts, names.labels);
  const panels = firsts.map((cell, i) => ({
    key: keys[i],
    title: titles.panels[i],
    ...convergencePanel(lines[i], {
      ...options,
      logX,
      name: `${names.of('problem', cell).text} at d = ${cell.spec.dim}`,
      extent: extentOf(cell, at),
    }),
  }));
  return { title: titles.figure, caption: captionOf(panels, curves, options.statistic), panels };
}

function pointsOf({ points, runs }: CellCurve): DataPoint[] {
  return points.map(({ evaluations: x, mean: y, std, infeasible }) => {
    const point = runs > 1 ? { x, y, low: y - std / 2, high: y + std / 2 } : { x, y };
    return infeasible === undefined ? point : { ...point, infeasible, faint: infeasible > 0 };
  });
}
