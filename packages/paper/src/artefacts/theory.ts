import { bestSoFar } from '@octs/analysis';
import type { BuiltInDefinition, SolverDefinition, Trace } from '@octs/core';
import { meanOf, resolveOptions, runToEnd, startPoint } from '@octs/core';
import { harmonic, ising, labs, leadingones, mis, onemax, trap } from '@octs/problems';
import type { Column, DataPoint, Figure, Panel, Series, Table } from '@octs/report';
import { BUILT_IN_STYLES } from '@octs/report';
import { octs, olts } from '@octs/solvers';
import type { Landscape } from '../theory/landscape.ts';
import {
  conditioningNumber,
  enumerate,
  leastLipschitz,
  randomSearchEvaluations,
} from '../theory/landscape.ts';
import { type Guarantee, octsGuarantee, oltsGuarantee } from '../theory/tree-bounds.ts';

const PROBLEMS = [onemax, harmonic, leadingones, labs, trap, mis, ising];
const DRAWN = [onemax, harmonic, ising];
const DIM = 14;
/** Trap takes only multiples of 5. */
const TRAP_DIM = 15;
const SEEDS = Array.from({ length: 10 }, (_, i) => i + 1);

const COLUMNS: readonly Column[] = [
  { key: 'problem', title: 'Problem' },
  { key: 'dim', title: 'd' },
  { key: 'lipschitz', title: 'Least k', digits: 3 },
  { key: 'conditioning', title: 'c', digits: 3 },
  { key: 'rsExpected', title: 'RS expects (B.4)' },
  { key: 'oltsTook', title: 'OLTS took' },
  { key: 'oltsBound', title: 'OLTS bound (D.1)' },
  { key: 'octsTook', title: 'OCTS took' },
  { key: 'octsBound', title: 'OCTS bound (5.2)', digits: 7 },
  { key: 'withinBound', title: 'Runs within bound', align: 'right' },
];

/** A run until the optimum, with the bound that the theory gives for its tree. */
interface Trial {
  readonly took: number;
  readonly trace: Trace;
  readonly promised: Guarantee;
}

interface ProblemTrials {
  readonly title: string;
  readonly landscape: Landscape;
  readonly k: number;
  readonly trials: Readonly<Record<'olts' | 'octs', readonly Trial[]>>;
}

export function theory(): { figure: Figure; table: Table } {
  const results = PROBLEMS.map(runTrials);
  const drawn = results.filter((_, i) => DRAWN.includes(PROBLEMS[i]));
  return { figure: figureOf(drawn), table: tableOf(results) };
}

/** Evaluations until an optimum, measured and bounded: means over seeds 1–10. */
function tableOf(results: readonly ProblemTrials[]): Table {
  const rows = results.map(({ title, landscape, k, trials }) => {
    const all = [...trials.olts, ...trials.octs];
    const within = all.filter(({ took, promised }) => took <= promised.evaluations);
    return {
      problem: title,
      dim: landscape.dim,
      lipschitz: k,
      conditioning: conditioningNumber(landscape, k) ?? null,
      rsExpected: randomSearchEvaluations(landscape),
      oltsTook: mean(trials.olts, ({ took }) => took),
      oltsBound: mean(trials.olts, ({ promised }) => promised.evaluations),
      octsTook: mean(trials.octs, ({ took }) => took),
      octsBound: mean(trials.octs, ({ promised }) => promised.evaluations),
      withinBound: `${within.length} of ${all.length}`,
    };
  });
  return { columns: COLUMNS, rows };
}

/** The error after each number of evaluations, under its bound. */
function figureOf(results: readonly ProblemTrials[]): Figure {
  return {
    caption: `Means over seeds 1–${SEEDS.length}. OLTS is given the least Lipschitz constant.`,
    panels: results.map(panelOf),
  };
}

function runTrials(definition: BuiltInDefinition): ProblemTrials {
  const dim = definition === trap ? TRAP_DIM : DIM;
  const problem = definition.create({ dim, options: {}, files: {} });
  const landscape = enumerate(problem);
  const k = leastLipschitz(landscape);
  const trialsOf = (solver: SolverDefinition, guarantee: typeof oltsGuarantee): Trial[] => {
    const options = resolveOptions(solver.options, {}, { d: dim, lipschitz: k });
    const setup = { solver, options, budget: 2 ** dim, stop: { optimum: landscape.max } };
    return SEEDS.map((seed) => {
      const { stop, bestAt, trace } = runToEnd(problem, { ...setup, seed });
      const promised = guarantee(landscape, k, { root: startPoint(dim, seed)[0] });
      return { took: stop === 'optimum' ? bestAt : Number.POSITIVE_INFINITY, trace, promised };
    });
  };
  const trials = { olts: trialsOf(olts, oltsGuarantee), octs: trialsOf(octs, octsGuarantee) };
  return { title: definition.title, landscape, k, trials };
}

function panelOf({ title, landscape: { dim, max }, trials }: ProblemTrials): Panel {
  // Eight to each doubling, up to 2^d.
  const counts = [
    ...new Set(Array.from({ length: 8 * dim + 1 }, (_, i) => Math.round(2 ** (i / 8)))),
  ];
  const seriesOf = (name: 'olts' | 'octs', proposition: string): Series[] => {
    const style = BUILT_IN_STYLES.get(name) ?? { colour: 'ink' };
    const curve = (errorOf: (trial: Trial, n: number) => number): DataPoint[] =>
      counts
        .map((x) => ({ x, y: mean(trials[name], (trial) => errorOf(trial, x)) }))
        .filter(({ y }) => !Number.isNaN(y));
    return [
      {
        label: name.toUpperCase(),
        style: { ...style, dash: 'solid' },
        points: curve(({ trace }, n) => max - bestSoFar(trace, n)),
        runs: SEEDS.length,
      },
      {
        label: `${name.toUpperCase()} bound (Proposition ${proposition})`,
        style: { colour: style.colour, dash: name === 'olts' ? 'dashed' : 'dotted' },
        points: curve(({ promised }, n) => promised.error(n) ?? Number.NaN),
      },
    ];
  };
  return {
    title: `${title}, d = ${dim}`,
    x: { title: 'Evaluations', log: true },
    y: { title: 'Error' },
    series: [...seriesOf('olts', 'D.1'), ...seriesOf('octs', '5.2')],
  };
}

function mean(trials: readonly Trial[], measure: (trial: Trial) => number): number {
  return meanOf(trials.map(measure));
}
