import type { AnalysisInfo } from '@octs/library';
import { analysisView } from './analysis.tsx';
import { curves } from './curves.tsx';
import { failures } from './failures.tsx';
import { grid } from './grid.tsx';
import { overview } from './overview.tsx';
import { runs } from './runs.tsx';
import type { View } from './view.ts';

/** The tabs of an experiment's page, in their order. */
export function viewsFor(analyses: readonly AnalysisInfo[]): View[] {
  return [overview, curves, runs, failures, grid, ...analyses.map(analysisView)];
}
