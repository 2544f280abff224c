import type { DataPoint, Panel } from '../figure/figure.ts';
import { formatNumber } from '../figure/format-number.ts';
import { AXIS_IS_CUT } from '../figure/view.ts';
import type { CellCurve, Statistic } from './cell-curve.ts';
import { AXIS_TITLES } from './extent.ts';

/** How to read these panels of curves. */
export function captionOf(
  panels: readonly Panel[],
  curves: readonly CellCurve[],
  statistic: Statistic = 'mean',
): string | undefined {
  const drawn = curves.filter(({ points }) => points.length > 0);
  const runs = span(drawn.map((curve) => curve.runs));
  if (runs === undefined) return undefined;
  const singles = Math.max(...drawn.map(({ instead = [] }) => instead.length));
  const shows = {
    mean: `Mean of ${runs} runs, with a band of ± 0.5 standard deviation.`,
    median: `Median of ${runs} runs, with a band between the quartiles.`,
    runs: drawn.some((curve) => curve.runs > singles)
      ? `A line for each of the first ${singles} of a solver's ${runs} runs.`
      : `A line for each of a solver's ${runs} runs.`,
  };
  const anyPoint = (fits: (point: DataPoint, inView: boolean) => boolean): boolean =>
    panels.some(({ series, y: { range: [low, high] = [-Infinity, Infinity], zero } }) =>
      series.some(({ points }) =>
        points.some((point) => fits(point, (zero || point.y >= low) && point.y <= high)),
      ),
    );
  const checkpoints = span(panels.flatMap(({ checkpoint }) => checkpoint ?? []));
  const byClock = panels.some(({ x }) => x.title === AXIS_TITLES.seconds);
  const sentences = [
    runs === '1' ? 'One run of each solver.' : shows[statistic],
    anyPoint((_, inView) => !inView) && AXIS_IS_CUT,
    anyPoint(({ infeasible = 0 }) => infeasible > 0)
      ? 'A line is faint while it has infeasible runs.'
      : anyPoint(({ faint = false }) => faint) &&
        `A line is faint while ${statistic === 'mean' ? 'its mean' : 'it'} holds ${statistic === 'mean' ? 'likely ' : ''}penalties.`,
    checkpoints &&
      `The vertical line marks the checkpoint, at ${byClock ? `${checkpoints} s` : `evaluation ${checkpoints}`}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function span(numbers: readonly number[]): string | undefined {
  const all = [...new Set(numbers)]
    .sort((a, b) => a - b)
    .map((one) => formatNumber(one, { maximumFractionDigits: 6 }));
  return all.length > 1 ? `${all[0]} to ${all.at(-1)}` : all[0];
}
