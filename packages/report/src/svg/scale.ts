import type { Axis, Panel, Range } from '../figure/figure.ts';
import { formatNumber, formatPowerOfTen } from '../figure/format-number.ts';

/** An axis with its range settled. */
export interface Scale extends Axis {
  readonly range: Range;
}

/** The labels of an axis, by value. */
export type Ticks = ReadonlyMap<number, string>;

const MARGIN = 0.04;
/** In points. */
const ROOM_FOR_ZERO = 9;

export function scaleOf(panel: Panel, side: 'x' | 'y'): Scale {
  const axis = panel[side];
  if (axis.range && axis.range[0] < axis.range[1]) return { ...axis, range: axis.range };
  const values = panel.series
    .flatMap(({ points, stars = [] }) => [...points, ...stars])
    .flatMap(({ x, y, low = y, high = y }) => (side === 'x' ? [x] : [low, y, high]))
    .filter(Number.isFinite);
  const places = axis.log ? values.filter((value) => value > 0).map(Math.log10) : values;
  if (places.length === 0) return { ...axis, range: axis.log ? [1, 10] : [0, 1] };
  const least = places.reduce((a, b) => Math.min(a, b));
  const most = places.reduce((a, b) => Math.max(a, b));
  // Zeros lie at the low end of a log axis, clear of the least true value.
  const [low, high] = padded([places.length < values.length ? least - 0.3 : least, most]);
  return { ...axis, range: axis.log ? [10 ** low, 10 ** high] : [low, high] };
}

/** Leaves a margin at both ends, and opens a range of one value. */
export function padded([low, high]: Range): Range {
  const flat = high - low <= Math.abs(high) * 1e-12;
  const margin = flat ? Math.abs(high) * 0.05 || 1 : (high - low) * MARGIN;
  return [low - margin, high + margin];
}

/** A value that a log axis lacks lies at its low end, or far below it. */
export function onScale({ log, zero, range: [low, high] }: Scale, value: number): number {
  return !log || value > 0 ? value : zero === false ? low * (low / high) : low;
}

/** Where a value lies on an axis: 0 at its low end, 1 at its high end. */
export function shareOf({ log, range: [low, high] }: Scale, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

export function valueAt({ log, range: [low, high] }: Scale, share: number): number {
  return log ? low * (high / low) ** share : low + (high - low) * share;
}

/** Round values, as many as `length` has room for, where a label needs `room(label)`. */
export function ticksOf(scale: Scale, length: number, room: (label: string) => number): Ticks {
  let chosen: Ticks = new Map();
  for (const ticks of candidates(scale)) {
    // An axis needs two labels to show its scale, even if they are crowded.
    if (ticks.size < 2) continue;
    chosen = ticks;
    const places = [...ticks.keys()].map((value) => shareOf(scale, value) * length);
    const needed = Math.max(...[...ticks.values()].map(room));
    if (places.every((place, i) => i === 0 || place - places[i - 1] >= needed)) break;
  }
  if (scale.zero) {
    const clear = [...chosen].filter(([value]) => shareOf(scale, value) * length >= ROOM_FOR_ZERO);
    return new Map([[scale.range[0], '0'], ...clear]);
  }
  if (chosen.size > 0) return chosen;
  const middle = Math.round(valueAt(scale, 0.5));
  return scale.categories
    ? new Map([[middle, scale.categories[middle] ?? '']])
    : labelled([middle], 1);
}

/** From dense to sparse. */
function* candidates({ log, integer, categories, range: [low, high] }: Scale): Generator<Ticks> {
  if (categories) {
    const inView = [...categories.entries()].filter(([at]) => at >= low && at <= high);
    for (let step = 1; step < inView.length; step = Math.ceil(1.3 * step))
      yield new Map(inView.filter((_, i) => i % step === 0));
    return;
  }
  if (log && high / low >= 10) {
    const exponents: Range = [Math.log10(low), Math.log10(high)];
    if (high / low < 200) {
      const decades = multiples(1, [exponents[0] - 1, exponents[1]]);
      const values = decades.flatMap((power) => [1, 2, 5].map((m) => Number(`${m}e${power}`)));
      const inside = values.filter((value) => value >= low && value <= high);
      yield new Map(inside.map((v) => [v, formatNumber(v, { maximumSignificantDigits: 1 })]));
    }
    for (const step of [1, 2, 3, 5, 10, 20, 50, 100]) {
      const powers = multiples(step, exponents);
      yield new Map(powers.map((power) => [Number(`1e${power}`), formatPowerOfTen(power)]));
    }
    return;
  }
  const power = Math.floor(Math.log10(high - low));
  for (const step of [-1, 0].flatMap((p) => [1, 2, 5].map((m) => Number(`${m}e${power + p}`)))) {
    if (!integer || step >= 1) yield labelled(multiples(step, [low, high]), step);
  }
}

function multiples(step: number, [low, high]: Range): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

function labelled(values: readonly number[], step: number): Ticks {
  const largest = Math.max(...values.map(Math.abs));
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  const options: Intl.NumberFormatOptions =
    step >= 1000 && step >= largest / 100
      ? { notation: 'compact', maximumSignificantDigits: 4 }
      : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return new Map(values.map((value) => [value, formatNumber(value, options).replace('K', 'k')]));
}
