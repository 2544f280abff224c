import { conditionsOf } from '../measures/conditions.ts';
import { comparable } from '../measures/contests.ts';
import { measureOf } from '../measures/measures.ts';
import { chosenSolver, testPairs } from '../measures/pair-tests.ts';
import type { Analysis, AnalysisResult, Study } from '../study.ts';

export const analysis: Analysis = {
  title: 'Pairs',
  about: "For each problem and pair of solvers: a rank test, Holm's correction and an effect size",
  by: 'split',
  options: ['measure', 'against'],
  solverColumns: ['a', 'b'],
  run: pairTests,
};

async function pairTests(study: Study): Promise<AnalysisResult> {
  const against = chosenSolver(study);
  const measure = await measureOf(study);
  const tests = await testPairs(study, comparable(study, measure.groups), measure, against);
  const rows = tests.flat().map(({ a: { cell }, b, test, runs, effect, p, holm, winner }) => ({
    problem: study.problem(cell),
    dim: cell.spec.dim,
    ...study.horizons.column(cell),
    ...conditionsOf(study).stopColumn(cell),
    a: study.solver(cell),
    b: study.solver(b.cell),
    test,
    'runs a': runs[0],
    'runs b': runs[1],
    effect,
    p,
    holm,
    better: winner ? study.solver(winner.cell) : null,
  }));
  study.notes.push(
    "effect is the chance that a run of a beats one of b. holm is p, corrected over one problem's pairs.",
  );
  return study.result(rows);
}
