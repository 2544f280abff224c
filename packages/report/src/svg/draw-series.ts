import type { DataPoint, Series } from '../figure/figure.ts';
import type { Theme } from '../figure/style.ts';
import {
  bandMark,
  checkpointMark,
  IN_POINTS,
  levelMark,
  lineMark,
  markerMark,
  plotMarkup,
  starMark,
} from './marks.ts';
import type { PanelLayout } from './panel-layout.ts';
import { onScale, shareOf } from './scale.ts';
import { round } from './text.ts';

/** Points between a line's markers. */
const MARKER_SPACING = 48;
/** Room for a line that runs along the frame. */
const OVERHANG = 1;

/** A panel's data, with the origin at the top left of its frame. */
export function drawSeries(layout: PanelLayout, theme: Theme): string {
  const { x, y, width, height } = layout;
  const across = (value: number): number => width * shareOf(x, onScale(x, value));
  const down = (value: number): number => height * (1 - shareOf(y, onScale(y, value)));
  const placed = (points: readonly DataPoint[]): DataPoint[] =>
    points
      .filter((point) => Number.isFinite(point.x) && Number.isFinite(point.y))
      .map(({ x, y, low = y, high = y, faint }) => ({
        faint,
        x: across(x),
        y: down(y),
        low: down(low),
        high: down(high),
      }));
  const inView = ({ x, y }: DataPoint): boolean =>
    x > -0.01 && x < width + 0.01 && y > -0.01 && y < height + 0.01;

  const series = layout.panel.series
    .map((one) => ({ ...one, points: placed(one.points), stars: placed(one.stars ?? []) }))
    .sort((a, b) => Number(a.style.bold ?? false) - Number(b.style.bold ?? false));
  const { checkpoint } = layout.panel;
  const clipped = [
    series.map((one) => bandMark(one, theme)),
    layout.levels.map((level) => levelMark({ ...level, y: down(level.y) }, 0, width, theme)),
    checkpoint === undefined ? null : checkpointMark(across(checkpoint), height, theme),
    series.map((one) => lineMark(one, theme)),
  ];
  const whole = [
    series.map((one, i) => {
      const marked = markedPoints(one, width, (i + 0.5) / series.length);
      return markerMark(marked.filter(inView), one.style, theme);
    }),
    series.map(({ stars, style }) => starMark(stars.filter(inView), style, theme)),
  ];
  return [
    `<g clip-path="url(#${clipId(layout)})">${plotMarkup({ ...IN_POINTS, marks: clipped })}</g>`,
    plotMarkup({ ...IN_POINTS, marks: whole }),
  ].join('');
}

/** Defines what `drawSeries` clips to. One serves all panels, for their frames have one size. */
export function drawClip(frame: PanelLayout): string {
  const size = `width="${round(frame.width + 2 * OVERHANG)}" height="${round(frame.height + 2 * OVERHANG)}"`;
  return `<clipPath id="${clipId(frame)}"><rect x="${-OVERHANG}" y="${-OVERHANG}" ${size}/></clipPath>`;
}

/** It follows from the shape, so figures that share a web page cannot clash. */
function clipId({ width, height }: PanelLayout): string {
  return `frame-${Math.round(width * 100)}-${Math.round(height * 100)}`;
}

/** Each line has its own phase, so that lines which coincide still show their markers. */
function markedPoints(series: Series, width: number, phase: number): DataPoint[] {
  const { points, shape, style, seed } = series;
  if (shape === 'points' || points.length === 1) return [...points];
  if (!style.marker) return [];
  const count = seed === undefined ? Math.max(2, Math.round(width / MARKER_SPACING)) : 1;
  if (points.length <= 2 * count) return [...points];
  return Array.from({ length: count }, (_, i) => (width * (i + phase)) / count).flatMap((x) => {
    const next = points.findIndex((point) => point.x > x);
    if (next < 1) return [];
    const [a, b] = [points[next - 1], points[next]];
    return [{ x, y: shape === 'steps' ? a.y : a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x) }];
  });
}
