// What a panel holds at a place in its frame. Places are in points, from the frame's top left.

import { type DataPoint, type Frame, onScale, type Series, shareOf, valueAt } from '@octs/report';

type Layout = Frame['layout'];

export interface Place {
  readonly x: number;
  readonly y: number;
}

export interface Reading extends Place {
  readonly series: Series;
  readonly point: DataPoint;
}

function placeOf({ x, y, width, height }: Layout, point: DataPoint): Place {
  return {
    x: width * shareOf(x, onScale(x, point.x)),
    y: height * (1 - shareOf(y, onScale(y, point.y))),
  };
}

export function valuesAt({ x, y, width, height }: Layout, place: Place): DataPoint {
  return { x: valueAt(x, place.x / width), y: valueAt(y, 1 - place.y / height) };
}

function nearest<T>(items: readonly T[], distanceOf: (item: T) => number): T | undefined {
  let [best, least]: [T | undefined, number] = [undefined, Infinity];
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < least) [best, least] = [item, distance];
  }
  return best;
}

/** The series that have a value at the point nearest to `across`, highest first. */
export function readingsAt(layout: Layout, across: number): Reading[] {
  const { series: all } = layout.panel;
  const distanceOf = ({ x }: DataPoint): number =>
    Math.abs(layout.width * shareOf(layout.x, x) - across);
  const points = all.flatMap(({ shape, points }) => (shape === 'steps' ? [] : points));
  const { x: exact } = valuesAt(layout, { x: across, y: 0 });
  const x = nearest(points, distanceOf)?.x ?? Math.max(1, Math.round(exact));
  const readings = all.flatMap((series) => {
    const step = series.points.findLast((point) => point.x <= x);
    if (!step || (series.shape !== 'steps' && step.x !== x)) return [];
    const point = { ...step, x };
    return [{ series, point, ...placeOf(layout, point) }];
  });
  return readings.sort((a, b) => a.y - b.y);
}

export function nearestReading(readings: readonly Reading[], down: number): Reading | undefined {
  return nearest(readings, ({ y }) => Math.abs(y - down));
}

/** Where an arrow key leads: to the next point that is at least a fortieth of the frame away. */
export function stepFrom(layout: Layout, across: number, direction: 1 | -1): number {
  const { width, panel } = layout;
  const goal = Math.min(width, Math.max(0, across + (direction * width) / 40));
  const places = panel.series
    .flatMap(({ shape, points }) => (shape === 'steps' ? [] : points))
    .map((point) => placeOf(layout, point).x)
    .filter((x) => x >= 0 && x <= width && direction * (x - goal) >= 0);
  const isSteps = panel.series.every(({ shape }) => shape === 'steps');
  return nearest(places, (x) => Math.abs(x - goal)) ?? (isSteps ? goal : across);
}
