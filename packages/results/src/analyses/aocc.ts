import { statistics } from '@octs/core';
import { listed, type TableValue } from '@octs/report';
import { areas } from '../measures/ranges.ts';
import type { Analysis, AnalysisResult } from '../study.ts';

export const analysis: Analysis = {
  title: 'AOCC',
  about: 'For each cell: the area over the convergence curve, from 0 to 1',
  by: 'pool',
  options: ['range'],
  async run(study): Promise<AnalysisResult> {
    const { groups, rangeOf } = await areas(study);
    const rows = groups.map((group) => {
      const { mean = null, std = null } = statistics(group.values) ?? {};
      const end = (side: 'worst' | 'best'): TableValue =>
        mean === null
          ? null
          : listed(group.cells.map((cell) => rangeOf(cell)[side]).filter(Number.isFinite));
      return study.rowOf(group, { worst: end('worst'), best: end('best'), aocc: mean, std });
    });
    return study.result(rows);
  },
};
