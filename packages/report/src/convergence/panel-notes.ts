// What a panel says under its title about what it does not show.

import { counted, groupBy, total } from '@octs/core';
import { countSeeds } from '@octs/experiment';
import type { Level, Range, Series } from '../figure/figure.ts';
import { formatNumber } from '../figure/format-number.ts';
import type { CellCurve } from './cell-curve.ts';

/** A solver's curve, and how it is drawn. */
export interface Line {
  readonly curve: CellCurve;
  readonly series: Series;
}

const share = (runs: number, of: number): string =>
  `${formatNumber(runs)} of ${formatNumber(of)} runs`;

function note(heading: string, items: readonly string[]): string[] {
  return items.length > 0 ? [`${heading}: ${items.join('; ')}`] : [];
}

export function missingRuns(lines: readonly Line[]): string[] {
  const done = lines.map(({ curve }) => curve.runs + (curve.timeless ?? 0));
  const planned = lines.map(({ curve }) => countSeeds(curve.cell.seeds));
  const short = lines.flatMap(({ series }, i) =>
    done[i] < planned[i] ? [`${series.label} has ${share(done[i], planned[i])}`] : [],
  );
  const all = [`${short.length} solvers lack runs`, `${share(total(done), total(planned))} in all`];
  return note('Incomplete', short.length <= 3 ? short : all);
}

export function timelessRuns(lines: readonly Line[]): string[] {
  const left = total(lines.map(({ curve }) => curve.timeless ?? 0));
  const runs = left + total(lines.map(({ curve }) => curve.runs));
  return note('No times', left > 0 ? [`${share(left, runs)} are older, and left out`] : []);
}

/** Such a run keeps its last value, so its line looks like that of a search that is stuck. */
export function earlyRuns(lines: readonly Line[]): string[] {
  const short = lines.flatMap(({ curve: { early, runs }, series }) =>
    early ? [`${early === runs ? 'every run' : share(early, runs)} of ${series.label}`] : [],
  );
  const [early, runs] = [
    total(lines.map(({ curve }) => curve.early ?? 0)),
    total(lines.map(({ curve }) => curve.runs)),
  ];
  return note('Ended early', short.length <= 3 ? short : [share(early, runs)]);
}

/** The runs that end with a penalty. Where a mean mixes them with others, it gives the others' own. */
export function penalisedRuns(lines: readonly Line[]): string[] {
  const finished = lines.filter(({ curve }) => curve.runs > 0);
  const whole = finished.filter(({ curve }) => curve.penalties?.runs === curve.runs);
  const mixed = finished.flatMap(({ curve: { penalties, runs }, series }) => {
    if (!penalties?.runs || penalties.othersMean === undefined) return [];
    const digits =
      Math.abs(penalties.othersMean) < 1000
        ? { maximumSignificantDigits: 4 }
        : { maximumFractionDigits: 0 };
    const mean = formatNumber(penalties.othersMean, digits);
    return [`${share(penalties.runs, runs)} of ${series.label} (the others average ${mean})`];
  });
  const names = whole.map(({ series }) => series.label).join(', ');
  const every = whole.length === finished.length ? 'every run' : `every run of ${names}`;
  const guessed = lines.some(({ curve }) => curve.penalties?.guessed);
  return note(guessed ? 'Likely penalised' : 'Infeasible', [
    ...(whole.length > 0 ? [every] : []),
    ...mixed,
  ]);
}

export function outOfView(
  series: readonly Series[],
  levels: readonly Level[],
  inView: (value: number) => boolean,
  range: Range,
): string[] {
  const off = series
    .map(({ label, points, seed }) => ({ label, seed, y: points[points.length - 1].y }))
    .filter(({ y }) => !inView(y));
  const ends = groupBy(off, ({ label }, i) => (off[i].seed === undefined ? i : label)).map(
    ([{ label, seed, y }, ...others]) =>
      seed === undefined
        ? `${label} ends at ${onAxis(y, range)}`
        : `${counted(others.length + 1, 'run')} of ${label}`,
  );
  const lines = levels.filter(({ y }) => !inView(y));
  return note('Off the axis', [
    ...ends,
    ...lines.map(({ label, y }) => `${label} ${onAxis(y, range)}`),
  ]);
}

/** `worst` is in the units of the axis. */
export function cutPenalties(worst: number, guessed: boolean, gap = false): string {
  const shown = formatNumber(worst, { maximumSignificantDigits: 3 });
  return `Axis cut: ${guessed ? 'likely ' : ''}penalties reach ${gap ? 'a gap of ' : ''}${shown}`;
}

/** With as many decimals as the axis needs, however large the value. */
function onAxis(value: number, [low, high]: Range): string {
  const decimals = Math.ceil(1.5 - Math.log10(high - low));
  return formatNumber(value, { maximumFractionDigits: Math.min(20, Math.max(0, decimals)) });
}
