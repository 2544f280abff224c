import { runningTimes } from '../measures/targets.ts';
import type { Analysis, AnalysisResult } from '../study.ts';

export const analysis: Analysis = {
  title: 'Fixed target',
  about: 'For each cell: the success rate, and the expected running time (ERT)',
  by: 'pool',
  options: ['target'],
  async run(study): Promise<AnalysisResult> {
    const rows = (await runningTimes(study)).map((group) => {
      const { target, successes, ert, values } = group;
      const rate = values.length > 0 ? successes / values.length : null;
      return study.rowOf(group, { target, successes, rate, ert });
    });
    return study.result(rows);
  },
};
