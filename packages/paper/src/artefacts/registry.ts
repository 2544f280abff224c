import { filterCells } from '@octs/analysis';
import { unknownName } from '@octs/core';
import { type Content, labelledTable, Names } from '@octs/report';
import { analyse, convergenceFigure, findAnalysis } from '@octs/results';
import { type Artefact, allCells } from './artefact.ts';
import { claims } from './claims.ts';
import { contaminationTable } from './contamination-table.ts';
import { errorFigure } from './error-figure.ts';
import { scalingFigure } from './scaling-figure.ts';
import { selectionFigure } from './selection-figure.ts';
import { stepTimeTable } from './step-time-table.ts';
import { theory } from './theory.ts';
import { treeTable } from './tree-table.ts';

function convergence(number: number, subject: string, problems: readonly string[]): Artefact {
  const title = `Figure ${number}: ${subject}`;
  return {
    id: `figure-${number}`,
    title,
    sources: [{ grid: 'paper-grid', problems }],
    async make(input): Promise<Content> {
      const { store, labels, solvers } = input;
      const cells = filterCells(allCells(input), { solvers });
      const names = new Names(allCells(input), labels);
      return { figure: await convergenceFigure(store, cells, { title, names, stress: 'octs' }) };
    },
  };
}

/** In the order of the report. */
export const ARTEFACTS: readonly Artefact[] = [
  claims,
  selectionFigure,
  errorFigure,
  scalingFigure,
  convergence(8, 'LABS', ['labs']),
  convergence(9, 'Concatenated trap', ['trap']),
  convergence(10, 'Maximum independent set', ['mis']),
  convergence(11, 'Ising ring', ['ising']),
  convergence(12, 'MaxSAT', ['maxsat28', 'maxsat43', 'maxsat60']),
  convergence(13, 'Contamination control', ['contamination']),
  stepTimeTable,
  treeTable,
  contaminationTable,
  {
    id: 'theory',
    title: 'The bounds beside real runs',
    sources: [],
    make: () => ({
      ...theory(),
      notes: [
        'The table counts evaluations until an optimum, as means over seeds 1–10. k is the least Lipschitz constant, and c the conditioning number, which needs a single optimum.',
      ],
    }),
  },
  {
    id: 'summary',
    title: 'The paper grid, cell by cell',
    sources: [{ grid: 'paper-grid' }],
    async make(input): Promise<Content> {
      const cells = allCells(input);
      return {
        table: labelledTable(
          (await analyse(input.store, cells, await findAnalysis('summary'))).table,
          cells,
          input.labels,
        ),
      };
    },
  },
];

/** Reads a list such as `figure-6,table-2`. `figure6` and `Figure 6` do too. */
export function chooseArtefacts(text: string): Artefact[] {
  const ids = ARTEFACTS.map(({ id }) => id);
  const chosen = text.split(',').map((name) => {
    const id = name
      .trim()
      .toLowerCase()
      .replace(/^fig(ure)?/, 'figure')
      .replace(/[ _-]?(\d+)$/, '-$1');
    if (!ids.includes(id)) throw unknownName('part of the paper', name, ids);
    return id;
  });
  return ARTEFACTS.filter(({ id }) => chosen.includes(id));
}
