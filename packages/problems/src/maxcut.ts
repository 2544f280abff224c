import { type BuiltInDefinition, defineProblem } from '@octs/core';
import { addCutEdge, quadraticProblem } from './files/quadratic-form.ts';
import { FILE_OPTION, readProblemFile } from './files/read-problem-file.ts';
import { roundingNotes } from './files/weights.ts';
import { GRAPH_FORMAT, graphOf } from './graphs/read-graph.ts';

/** f(x) = Σ w over the edges whose ends differ. */
export const maxcut: BuiltInDefinition = defineProblem({
  name: 'maxcut',
  title: 'Max-Cut',
  about: 'The heaviest cut of a graph in a file',
  revision: 1,
  hasStructure: true,
  otherRevisions: [2],
  options: { file: FILE_OPTION, format: GRAPH_FORMAT },
  readFiles: readProblemFile,
  fixedDim: (files, { format }) => graphOf(files, { format, weighted: true }).facts.dim,
  create({ files, options: { format } }) {
    const { facts, rows, columns, weights } = graphOf(files, { format, weighted: true });
    const scaled = weights.scaled();
    const { values, scale, errors } = scaled;
    return {
      ...facts,
      ...(errors && { revision: 2 }),
      notes: [...facts.notes, ...roundingNotes(scaled)],
      sense: 'max',
      plain: (x) =>
        values.reduce((sum, w, at) => sum + (x[rows[at]] === x[columns[at]] ? 0 : w), 0) / scale,
      ...quadraticProblem(facts.dim, scale, (add) => {
        for (const [at, w] of values.entries()) addCutEdge(add, rows[at], columns[at], w);
      }),
    };
  },
});
