import { type Measured, meanRanksOf } from '@octs/analysis';
import { statistics } from '@octs/core';
import { isCode } from '@octs/experiment';
import { type Column, commonPrecision } from '@octs/report';
import { byTier, type Contest, completeContests, contestsOf } from '../measures/contests.ts';
import { type Measure, measureOf } from '../measures/measures.ts';
import { chosenSolver, type PairTest, testPairs } from '../measures/pair-tests.ts';
import {
  type Analysis,
  type AnalysisResult,
  type Study,
  type TableRow,
  tableOf,
} from '../study.ts';

const MARKS = ['+', '≈', '−'] as const;
const OWN_COLUMNS = ['problem', 'dim', 'at', 'budget', 'stop', 'sense', 'kind'];
const FIGURES = {
  value: 'the mean ± standard deviation of the best values',
  aocc: 'the mean ± standard deviation of the AOCC',
  ert: 'the expected running time, with the runs that hit the target if some did not',
};

export const analysis: Analysis = {
  title: 'Table',
  about:
    'For each problem: a column for each solver, with the best in bold and marks for significance',
  by: 'split',
  options: ['measure', 'against'],
  solverColumns: [],
  run: paperTable,
};

async function paperTable(study: Study): Promise<AnalysisResult> {
  const chosen = chosenSolver(study);
  const measure = await measureOf(study);
  const all = contestsOf(study, measure.groups);
  const cells = all.flat().map(({ cell }) => cell);
  if (cells.length === 0) return study.result([]);
  // Choosing the solver that happens to lead would bias the tests.
  const against = chosen ?? study.solver(cells.find(({ spec }) => isCode(spec.solver)) ?? cells[0]);
  const tested = (await testPairs(study, all, measure, against)).flat();
  const tests = new Map(tested.map((test) => [test.b, test]));
  const solvers = [...new Set(cells.map((cell) => study.solver(cell)))];
  const order = [
    ...solvers.filter((name) => name === against),
    ...solvers.filter((name) => name !== against),
  ];
  const anyMinimised = measure.name === 'value' && cells.some(({ spec }) => spec.sense === 'min');

  const rows = byTier(study, all).flatMap(({ tier, contests }) => {
    const body = contests.map((contest): TableRow => {
      const [{ cell }] = contest;
      return {
        problem: study.problem(cell),
        dim: cell.spec.dim,
        ...(study.options.at !== undefined && { at: study.horizons.written(cell) }),
        ...tier,
        ...(anyMinimised && { sense: cell.spec.sense }),
        kind: 'problem',
        ...entries(study, contest, measure, tests, order),
      };
    });
    const closing = solvers.length > 1 ? closingRows(study, contests, measure, tests) : [];
    return [...body, ...closing.map((row) => ({ ...row, ...tier, kind: 'total' }))];
  });

  study.notes.push(
    `An entry is ${FIGURES[measure.name]}. The best of a row is in bold, or starred.`,
  );
  if (solvers.length > 1) {
    study.notes.push(
      `+ and − mark a solver that is significantly better or worse than ${study.mentionSolver(against)}, and ≈ one that is neither: ` +
        "a rank test at 5%, with Holm's correction within the row. Wins, ties and losses count these marks.",
    );
  }
  const anyInfeasible = all.flat().some(({ infeasible }) => infeasible?.length);
  if (anyInfeasible) study.notes.push('† marks an entry with infeasible runs.');
  study.state('table', () => [
    `In the table of problems and solvers, an entry is ${FIGURES[measure.name]}, and the best of a row is in bold.`,
    solvers.length > 1 &&
      `The marks +, − and ≈ mean significantly better than ${study.mentionSolver(against)}, significantly worse, and neither.`,
    anyInfeasible && 'A † marks an entry with infeasible runs.',
  ]);
  const columns: Column[] = [
    { key: 'kind', dataOnly: true, divides: true },
    { key: 'dim', title: 'd', blank: true },
    { key: 'at', blank: true },
    { key: 'sense', blank: true },
    ...order.flatMap(columnsOf),
  ];
  return { ...study.result(rows), table: tableOf(rows, columns) };
}

function keyOf(solver: string): string {
  return OWN_COLUMNS.includes(solver) ? `solver ${solver}` : solver;
}

/** Readers see one text for a solver. Programs get its numbers too. */
function columnsOf(solver: string): Column[] {
  const key = keyOf(solver);
  const numbers = ['mean', 'std', 'runs', 'holm', 'best'].map((part) => ({
    key: `${key} ${part}`,
    dataOnly: true,
  }));
  return [{ key, title: solver, align: 'right', boldIf: `${key} best` }, ...numbers];
}

function markOf({ b, winner }: PairTest): (typeof MARKS)[number] {
  return winner === undefined ? '≈' : winner === b ? '+' : '−';
}

function entries(
  study: Study,
  contest: Contest<number>,
  measure: Measure,
  tests: ReadonlyMap<Measured<number>, PairTest>,
  order: readonly string[],
): TableRow {
  const isTime = measure.name === 'ert';
  const deviationOf = ({ values }: Measured<number>): number | null =>
    isTime ? null : (statistics(values)?.std ?? null);
  const shown = commonPrecision(contest.map(measure.figure), contest.map(deviationOf));
  const top = Math.max(...contest.map(measure.score));
  const row: TableRow = Object.fromEntries(order.map((solver) => [keyOf(solver), null]));
  for (const group of contest) {
    const { values, infeasible, cell } = group;
    const [key, mean, std, test] = [
      keyOf(study.solver(cell)),
      measure.figure(group),
      deviationOf(group),
      tests.get(group),
    ];
    const hits = isTime ? values.filter((value) => value > 0).length : values.length;
    const parts = [
      shown(mean) + (std === null ? '' : ` ± ${shown(std)}`) + (infeasible?.length ? '†' : ''),
      hits < values.length && `(${hits}/${values.length})`,
      test && markOf(test),
    ];
    Object.assign(row, {
      [key]: parts.filter(Boolean).join(' '),
      [`${key} mean`]: Number.isFinite(mean) ? mean : null,
      [`${key} std`]: std,
      [`${key} runs`]: values.length,
      [`${key} holm`]: test?.holm ?? null,
      [`${key} best`]: Number(Number.isFinite(top) && measure.score(group) === top),
    });
  }
  return row;
}

function closingRows(
  study: Study,
  contests: ReadonlyArray<Contest<number>>,
  measure: Measure,
  tests: ReadonlyMap<Measured<number>, PairTest>,
): TableRow[] {
  const ranked: TableRow = { problem: 'mean rank' };
  const complete = completeContests(study, contests);
  if (complete.length > 0) {
    const meanRanks = meanRanksOf(complete.map((contest) => contest.map(measure.score)));
    meanRanks.forEach((rank, at) => {
      const key = keyOf(study.solver(complete[0][at].cell));
      const best = Number(rank === Math.min(...meanRanks));
      Object.assign(ranked, {
        [key]: rank.toFixed(2),
        [`${key} mean`]: rank,
        [`${key} best`]: best,
      });
    });
  }
  const counts = new Map<string, number[]>();
  for (const test of contests.flat().flatMap((group) => tests.get(group) ?? [])) {
    const key = keyOf(study.solver(test.b.cell));
    const own = counts.get(key) ?? [0, 0, 0];
    own[MARKS.indexOf(markOf(test))]++;
    counts.set(key, own);
  }
  const tally = Object.fromEntries([...counts].map(([key, own]) => [key, own.join('/')]));
  return [ranked, { problem: 'wins/ties/losses', ...tally }];
}
