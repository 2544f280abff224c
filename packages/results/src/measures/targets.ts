import { effort, type Horizon, type Measured, type RunningTime, runningTime } from '@octs/analysis';
import { atOption, formatList } from '@octs/core';
import type { Cell, PlannedCell } from '@octs/experiment';
import { listed, type TableValue } from '@octs/report';
import { functionOf } from '../like-runs.ts';
import type { Study } from '../study.ts';
import { nameSome, once, perCell, valueIn } from './per-problem.ts';

type TargetOf = (cell: PlannedCell) => number | undefined;
export type Effort = ReturnType<typeof effort>;

// The defaults come from all chosen runs, so every part of a study has the same.
const foundBests = new WeakMap<Study, Promise<ReadonlyMap<string, number>>>();
const units = new WeakMap<Study, Horizon['unit']>();

export interface Timed extends Measured<Effort>, RunningTime {
  readonly target: TableValue;
}

/** What running times count: seconds if every cell is read by the clock. So no row or figure mixes the two. */
export function timeUnit(study: Study): Horizon['unit'] {
  return once(units, study, ({ whole: { cells, horizons } }) =>
    cells.every((cell) => horizons.of(cell).unit === 'seconds') ? 'seconds' : 'evaluations',
  );
}

/** The longest running time that counts as a hit, in that unit. */
export function timeAllowed(study: Study, cell: PlannedCell): number {
  const { unit, at } = study.horizons.of(cell);
  return unit === timeUnit(study) ? at : cell.spec.budget;
}

export async function runningTimes(study: Study): Promise<Timed[]> {
  const targetOf = await targets(study);
  study.notes.push(...unreachable(study, targetOf));
  const unit = timeUnit(study);
  if (unit === 'seconds') study.notes.push('Running times are in seconds.');
  else if (study.horizons.isMixed)
    study.notes.push(
      'Running times count evaluations, because some of these runs have a budget. With a time as the checkpoint, they count seconds.',
    );
  const all = await study.measure((run, cell, stored) => {
    const budget = timeAllowed(study, cell);
    const own = study.horizons.of(cell).unit === unit ? run.trace : stored.trace;
    const trace = own.filter(([spent]) => spent <= budget);
    const within = { ...run, trace, evaluations: Math.min(run[unit], budget) };
    return effort(within, { ...cell.spec, budget }, targetOf(cell) ?? Number.NaN);
  });
  return all.map((one) => ({
    ...one,
    ...runningTime(one.values),
    target: listed(one.cells.map((cell) => targetOf(cell) ?? null)),
  }));
}

/** For each cell: `target`, or the stop rule's, or the optimum, or else the best value found. */
async function targets(study: Study): Promise<TargetOf> {
  const { target } = study.options;
  study.state('target', () => [
    `Running times count the ${timeUnit(study)} until ${targetsInWords(study)}.`,
  ]);
  if (target !== undefined) {
    return perCell((cell) => atOption('target', () => valueIn(target, study, cell)));
  }
  const bests = await once(foundBests, study.whole, findBests);
  const open = nameSome(
    study,
    study.cells.filter((cell) => statedTarget(cell) === undefined),
  );
  if (open) {
    study.notes.push(
      `With no known optimum, the target is the best value among these runs for ${open}. Give a target to set another.`,
    );
  }
  return perCell((cell) => statedTarget(cell) ?? bests.get(functionOf(cell)));
}

function targetsInWords({ options, whole }: Study): string {
  if (options.target !== undefined) return `the target ${options.target}`;
  const kinds = whole.cells.map(({ spec, optimum }) => {
    if (spec.stop?.target !== undefined) return "the stop rule's target";
    if (!optimum) return 'the best value that any run found';
    return optimum.proven ? 'the optimum' : 'the best known value';
  });
  const all = [...new Set(kinds)];
  const list = formatList(all, 'or');
  return all.length > 1 ? `${list}, depending on the problem` : list;
}

function unreachable(study: Study, targetOf: TargetOf): string[] {
  const beyond = (cell: PlannedCell, limit = Number.NaN): boolean =>
    (cell.spec.sense === 'max' ? 1 : -1) * ((targetOf(cell) ?? Number.NaN) - limit) > 0;
  const pastOptimum = nameSome(
    study,
    study.cells.filter((cell) => beyond(cell, cell.optimum?.value)),
    (cell) => ` (${cell.optimum?.proven ? 'optimum' : 'best known'} ${cell.optimum?.value})`,
  );
  const pastStop = nameSome(
    study,
    study.cells.filter((cell) => beyond(cell, cell.spec.stop?.target)),
  );
  return [
    pastOptimum &&
      `The target is out of reach: it lies beyond the optimum of ${pastOptimum}. For one within 10% of it, write optimum-0.1*abs(optimum), or with + for a minimised problem.`,
    pastStop &&
      `The target lies beyond the one at which runs stopped on ${pastStop}, so they could only reach it by chance.`,
  ].filter(Boolean);
}

async function findBests({ store, cells }: Study): Promise<Map<string, number>> {
  const bests = new Map<string, number>();
  const open = cells.filter((cell) => statedTarget(cell) === undefined);
  const byId = new Map(open.map((cell) => [cell.cell, { key: functionOf(cell), ...cell.spec }]));
  for await (const page of store.summaries(open)) {
    for (const { cell, best } of page) {
      const { key, sense } = byId.get(cell) as Cell & { key: string };
      bests.set(key, (sense === 'max' ? Math.max : Math.min)(bests.get(key) ?? best, best));
    }
  }
  return bests;
}

function statedTarget({ spec, optimum }: PlannedCell): number | undefined {
  return spec.stop?.target ?? optimum?.value;
}
