import { TICK } from '@octs/analysis';
import { atOption } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import type { Axis, DataPoint, Level, Panel, Series } from '../figure/figure.ts';
import type { Statistic } from './cell-curve.ts';
import { AXIS_TITLES, type Extent } from './extent.ts';
import { focusRange } from './focus.ts';
import { asGap, gapOrigin, gapRange } from './gap.ts';
import {
  cutPenalties,
  earlyRuns,
  type Line,
  missingRuns,
  outOfView,
  penalisedRuns,
  timelessRuns,
} from './panel-notes.ts';
import { yRangeOf } from './y-range.ts';

/** What the user may ask of the axes. */
export interface AxisChoices {
  /** By default, only where a linear axis would hide nearly every curve's climb. */
  readonly logX?: boolean;
  /** Shows the whole of every curve, rather than the values near their ends. */
  readonly fullRange?: boolean;
  /** `LOW,HIGH`, as arithmetic in `d` and `optimum`. */
  readonly yRange?: string;
  /** Shows the distance from the optimum, on a log axis. */
  readonly gap?: boolean;
  /** By default, the mean. */
  readonly statistic?: Statistic;
}

interface PanelOptions extends AxisChoices {
  /** For errors. */
  readonly name: string;
  readonly extent: Extent;
}

/** Axes, optimum and notes for the curves of one problem, dimension and budget. */
export function convergencePanel(lines: readonly Line[], options: PanelOptions): Panel {
  const { logX = false, fullRange, yRange, gap = false } = options;
  const { unit, at: end, checkpoint, lacksClock } = options.extent;
  const { cell } = (lines.find(({ curve }) => curve.cell.optimum) ?? lines[0]).curve;
  const { sense } = cell.spec;
  const finished = lines.filter(({ curve }) => curve.points.length > 0).flatMap(drawnLines);
  const { from, guessed = false } = finished[0]?.curve.penalties ?? {};
  const sign = sense === 'max' ? 1 : -1;
  const isPenalised = ({ y }: DataPoint): boolean => from !== undefined && sign * (y - from) < 0;

  // The axis leaves penalties out if that keeps two curves to compare, or the only one.
  const clear = finished.filter(({ series }) => !isPenalised(series.points.at(-1) as DataPoint));
  const cuts =
    !fullRange &&
    clear.length >= Math.min(2, finished.length) &&
    finished.some(({ series }) => isPenalised(series.points[0]));
  const floor = cuts ? from : undefined;

  const origin = gap ? gapOrigin(lines.map(({ curve }) => curve)) : undefined;
  const shown = ({ series }: Line): Series => ({
    ...series,
    points: series.points
      .map((point) => (cuts && isPenalised(point) ? { ...point, faint: true } : point))
      .map((point) => (origin ? asGap(point, origin) : point)),
  });
  const series = finished.map(shown);
  const focused = (cuts ? clear.map(shown) : series).map(({ points }) => points);
  const usual = origin
    ? gapRange(focused, floor === undefined ? undefined : origin.gapOf(floor))
    : focusRange(focused, { sense, logX, fullRange, floor, optimum: cell.optimum?.value });
  const range =
    yRange === undefined || series.length === 0
      ? usual
      : atOption('yRange', () => yRangeOf(yRange, cell, { panel: options.name, usual, log: gap }));

  const zero = gap && range[0] === usual[0] && focused.some((points) => points.at(-1)?.y === 0);
  const inView = (y: number): boolean => (zero && y === 0) || (y >= range[0] && y <= range[1]);
  const levels = gap ? [] : levelsOf(cell);
  const worst = sign * Math.min(...finished.map(({ series }) => sign * series.points[0].y));
  const farthest = origin?.gapOf(worst) ?? worst;
  const saysCut = cuts && yRange === undefined && !inView(farthest);
  const title = sense === 'max' ? 'Best value' : 'Best value (lower is better)';
  const y: Axis = gap ? { title: 'Gap to the optimum', log: true, zero, range } : { title, range };
  // A log axis skips the decades in which every curve is still out of view, but keeps two.
  const entries = series.map(({ points }) => points.find((point) => inView(point.y))?.x ?? end);
  const least = unit === 'seconds' ? TICK : 1;
  const first = Math.max(least, Math.min(end / 100, checkpoint ?? end, ...entries));
  const cut = saysCut ? [cutPenalties(farthest, guessed, gap)] : [];
  const offAxis = series.length > 0 ? outOfView(series, levels, inView, range) : [];
  return {
    x: {
      title: AXIS_TITLES[unit],
      log: logX,
      integer: unit === 'evaluations',
      // The inset keeps a steep first climb off the y axis.
      range: [logX ? Number(`1e${Math.floor(Math.log10(first))}`) : -0.02 * end, end],
    },
    y,
    series,
    levels,
    ...(checkpoint !== undefined && { checkpoint }),
    notes: [
      ...(lacksClock ? ['No times: these runs had no time limit'] : timelessRuns(lines)),
      ...missingRuns(lines),
      ...earlyRuns(lines),
      ...(origin?.note ? [origin.note] : []),
      ...cut,
      ...penalisedRuns(lines),
      ...offAxis,
    ],
    rangeNotes: [...cut, ...offAxis],
  };
}

function drawnLines(line: Line): Line[] {
  const { curve, series } = line;
  const drawn = curve.instead?.map(({ points, seed }): Series => {
    if (seed === undefined) return { ...series, points };
    const key = `${series.key} seed ${seed}`;
    return { ...series, key, points, seed, runs: 1, shape: 'steps' };
  });
  return drawn?.map((one) => ({ curve, series: one })) ?? [line];
}

function levelsOf({ optimum }: PlannedCell): Level[] {
  if (!optimum) return [];
  const { value, proven } = optimum;
  return [{ label: proven ? 'optimum' : 'best known', y: value, dashed: !proven }];
}
