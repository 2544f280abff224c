import type { Bits, BuiltInDefinition, BuiltInProblem, Evaluator } from '@octs/core';
import {
  copyBits,
  createBits,
  defineProblem,
  flipBit,
  getBit,
  InputError,
  lastWordMask,
  popcount,
  wordAt,
} from '@octs/core';
import { checkDimension } from './dimension.ts';
import { quadraticProblem, quadraticStructure } from './files/quadratic-form.ts';
import { FILE_OPTION, readProblemFile } from './files/read-problem-file.ts';
import { GRAPH_FORMAT, type GraphFile, graphOf } from './graphs/read-graph.ts';
import { setValues } from './graphs/vertex-sets.ts';

/**
 * f(x) = Σ xᵢ − d · (edges inside the set), on two rows of d/2 vertices in which each vertex is
 * joined to both vertices of the columns beside it. A best set is every other column
 * (Doerr et al., Applied Soft Computing 88, 2020: F22).
 */
export const mis: BuiltInDefinition = defineProblem({
  name: 'mis',
  title: 'MIS',
  about: 'Maximum independent set, with a penalty of d an edge, in a ladder of even d or a file',
  revision: 1,
  hasStructure: true,
  otherRevisions: [2],
  options: { file: { ...FILE_OPTION, optional: true }, format: GRAPH_FORMAT },
  readFiles: readProblemFile,
  fixedDim: (files, { format }) =>
    files.file && graphOf(files, { format, weighted: false }).facts.dim,
  create({ dim, files, options: { format } }) {
    if (files.file) return onGraph(graphOf(files, { format, weighted: false }));
    if (format) throw new InputError('a format needs a file. Add file=PATH.');
    checkDimension('mis', dim, { multipleOf: 2 });
    const columns = dim / 2;
    const greatestDegree = Math.min(4, dim - 2);
    return {
      dim,
      sense: 'max',
      optimum: { value: columns + (columns % 2), proven: true },
      penaltyFrom: 0,
      lipschitz: Math.max(1, greatestDegree * dim - 1),
      cost: { point: 10 + dim / 7, flip: 4 },
      plain,
      evaluator: () => new MisEvaluator(dim),
      structure: quadraticStructure(dim, (add) => {
        for (let i = 0; i < dim; i++) {
          add(i, i, 1);
          const next = (i % columns) + 1;
          if (next < columns) for (const j of [next, columns + next]) add(i, j, -dim);
        }
      }),
    };
  },
});

/** On any graph, an edge inside the set costs all vertices' weight. Edges' weights play no part. */
function onGraph(graph: GraphFile): BuiltInProblem {
  const { facts, rows, columns } = graph;
  const { gains, penalty, scale, notes } = setValues(graph, rows.length);
  const inside = (x: Uint8Array): number =>
    rows.reduce((sum, i, at) => sum + x[i] * x[columns[at]], 0);
  const hasLoop = rows.some((i, at) => i === columns[at]);
  return {
    ...facts,
    notes: hasLoop ? [...notes, 'a vertex with a loop is in no independent set'] : notes,
    sense: 'max',
    plain: (x) => (gains.reduce((sum, w, i) => sum + w * x[i], 0) - penalty * inside(x)) / scale,
    feasible: (x) => inside(x) === 0,
    penaltyFrom: 0,
    ...quadraticProblem(facts.dim, scale, (add) => {
      for (const [i, w] of gains.entries()) add(i, i, w);
      for (const [at, i] of rows.entries()) add(i, columns[at], -penalty);
    }),
  };
}

function plain(x: Uint8Array): number {
  const h = x.length / 2;
  let edges = 0;
  for (let i = 0; i + 1 < h; i++) {
    edges += x[i] * x[i + 1] + x[h + i] * x[h + i + 1] + x[i] * x[h + i + 1] + x[h + i] * x[i + 1];
  }
  return x.reduce((ones, bit) => ones + bit, 0) - x.length * edges;
}

/** The penalty passes 2³¹ for a large d, so the score is never cut to 32 bits. */
class MisEvaluator implements Evaluator {
  private readonly current: Bits;
  private readonly columns: number;
  /** The chosen vertices of each column, with an empty column at either end. */
  private readonly chosen: Uint8Array;
  private score = 0;

  constructor(private readonly dim: number) {
    this.current = createBits(dim);
    this.columns = dim >> 1;
    this.chosen = new Uint8Array(this.columns + 2);
  }

  evaluate(point: Bits): number {
    const { columns } = this;
    let ones = 0;
    let edges = 0;
    let lastTop = 0;
    let lastBottom = 0;
    for (let first = 0; first < columns; first += 32) {
      const top = point[first >>> 5] & (first + 32 > columns ? lastWordMask(columns) : -1);
      const bottom = wordAt(point, columns + first);
      const leftTop = (top << 1) | (lastTop >>> 31);
      const leftBottom = (bottom << 1) | (lastBottom >>> 31);
      ones += popcount(top) + popcount(bottom);
      edges += popcount(top & leftTop) + popcount(top & leftBottom);
      edges += popcount(bottom & leftTop) + popcount(bottom & leftBottom);
      lastTop = top;
      lastBottom = bottom;
    }
    return ones - this.dim * edges;
  }

  load(point: Bits): void {
    const { chosen, columns } = this;
    copyBits(point, this.current);
    for (let i = 0; i < columns; i++) chosen[i + 1] = getBit(point, i) + getBit(point, columns + i);
    this.score = this.evaluate(point);
  }

  value(): number {
    return this.score;
  }

  peek(index: number): number {
    const column = this.columnOf(index);
    const neighbours = this.chosen[column - 1] + this.chosen[column + 1];
    return this.score + (1 - 2 * getBit(this.current, index)) * (1 - this.dim * neighbours);
  }

  flip(index: number): void {
    this.score = this.peek(index);
    this.chosen[this.columnOf(index)] += 1 - 2 * getBit(this.current, index);
    flipBit(this.current, index);
  }

  /** Without a branch, which random indices would mispredict half the time. */
  private columnOf(index: number): number {
    const inBottomRow = (this.columns - 1 - index) >> 31;
    return 1 + index - (this.columns & inBottomRow);
  }
}
