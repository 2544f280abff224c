import type { Measured, RunValues, ValueRange } from '@octs/analysis';
import { aocc, floorAbovePenalties, fromStart, runValues } from '@octs/analysis';
import { atOption, groupBy, InputError, quote, splitExpressions } from '@octs/core';
import type { PlannedCell } from '@octs/experiment';
import { functionOf } from '../like-runs.ts';
import { mayHidePenalties } from '../penalties.ts';
import type { Study } from '../study.ts';
import { nameSome, once, perCell, valueIn } from './per-problem.ts';

interface FoundRange extends ValueRange {
  /** What decided its worst end. */
  readonly from: 'start' | 'problem' | 'data';
}

const SCALED = 'For AOCC and ECDF, values were scaled to [0, 1]';

// The defaults come from all chosen runs, so every part of a study has the same.
const foundRanges = new WeakMap<Study, Promise<ReadonlyMap<string, FoundRange>>>();

/** For each cell: `range`, or from the worst value that matters to the optimum or the best found. */
export async function valueRanges(study: Study): Promise<(cell: PlannedCell) => ValueRange> {
  const { range } = study.options;
  if (range !== undefined) {
    study.state('range', () => [`${SCALED} over the range ${range}.`]);
    return perCell((cell) => atOption('range', () => givenRange(range, study, cell)));
  }
  const ranges = await once(foundRanges, study.whole, findRanges);
  const unknown = { worst: Number.NaN, best: Number.NaN, from: 'start' } as const;
  const rangeOf = perCell(
    (cell): FoundRange => ranges.get(functionOf(cell)) ?? { ...unknown, sense: cell.spec.sense },
  );
  const those = (from: FoundRange['from'], { cells } = study): string =>
    nameSome(
      study,
      cells.filter((cell) => rangeOf(cell).from === from),
      (cell) => {
        const [worst, best] = [rangeOf(cell).worst, rangeOf(cell).best].map((end) =>
          Number(end.toPrecision(6)),
        );
        return ` (${worst} to ${best})`;
      },
    );
  study.state('range', () => {
    const [stated, guessed] = [those('problem', study.whole), those('data', study.whole)];
    return [
      `${SCALED}, from the worst start on a problem to its optimum, or else to the best value that any run found.`,
      stated && `The scale starts where the penalties end for ${stated}.`,
      guessed && `Its start was estimated from the runs, to leave out penalties, for ${guessed}.`,
    ];
  });
  const [stated, guessed] = [those('problem'), those('data')];
  study.notes.push(
    "Each problem's values are scaled from its worst start to its optimum, or else to the best " +
      'value among these runs. Give a range to set other ends.',
  );
  if (stated) study.notes.push(`The scale starts where the penalties end for ${stated}.`);
  if (guessed) {
    study.notes.push(
      `Penalties seem to swamp the values of ${guessed}, so that scale is a guess from the runs.`,
    );
  }
  return rangeOf;
}

/** Each run's area over its convergence curve, and the ranges that scale it. */
export async function areas(study: Study): Promise<{
  groups: Measured<number>[];
  rangeOf: (cell: PlannedCell) => ValueRange;
}> {
  const rangeOf = await valueRanges(study);
  if (study.horizons.isMixed)
    study.notes.push(
      'Some of these areas are over evaluations, and those of runs without a budget over seconds. Do not compare the two kinds.',
    );
  const groups = await study.measure(({ trace }, cell) => {
    const { unit, at } = study.horizons.of(cell);
    return aocc(fromStart(trace, cell.spec, unit), at, rangeOf(cell));
  });
  return { groups, rangeOf };
}

async function findRanges(study: Study): Promise<Map<string, FoundRange>> {
  const all = await study.measure(({ trace }, { spec }) => runValues(trace, spec.sense));
  const finished = all.filter(({ values }) => values.length > 0);
  const functions = groupBy(finished, ({ cell }) => functionOf(cell));
  return new Map(functions.map((groups) => [functionOf(groups[0].cell), rangeFrom(groups)]));
}

function rangeFrom(groups: readonly Measured<RunValues>[]): FoundRange {
  const [{ cell }] = groups;
  const { spec, penaltyFrom } = cell;
  // Below, higher is better.
  const sign = spec.sense === 'max' ? 1 : -1;
  const runs = groups.flatMap(({ values }) => values);
  const optima = groups.flatMap(({ cell }) => (cell.optimum ? [sign * cell.optimum.value] : []));
  const best = [...runs.map(({ end }) => end), ...optima].reduce((a, b) => Math.max(a, b));
  const start = runs.reduce((least, run) => Math.min(least, run.start), best);
  const stated = typeof penaltyFrom === 'number' ? sign * penaltyFrom : undefined;
  const floor = stated ?? (mayHidePenalties(cell) ? floorAbovePenalties(runs) : undefined) ?? start;
  // If no run is feasible and no optimum is known, only the penalties tell them apart.
  const [worst, from] =
    floor > start && floor < best
      ? ([floor, stated === undefined ? 'data' : 'problem'] as const)
      : ([start, 'start'] as const);
  return { worst: sign * worst + 0, best: sign * best + 0, sense: spec.sense, from };
}

function givenRange(text: string, study: Study, cell: PlannedCell): ValueRange {
  const ends = splitExpressions(text);
  if (ends.length !== 2)
    throw new InputError(`${quote(text)} is no range. Give two values, as in 0,d.`);
  const [low, high] = ends.map((end) => valueIn(end, study, cell)).sort((a, b) => a - b);
  const { sense } = cell.spec;
  return sense === 'max' ? { worst: low, best: high, sense } : { worst: high, best: low, sense };
}
