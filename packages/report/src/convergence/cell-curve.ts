import type { CurvePoint } from '@octs/analysis';
import type { PlannedCell } from '@octs/experiment';
import type { Series } from '../figure/figure.ts';

export const STATISTICS = ['mean', 'median', 'runs'] as const;
/** What the curves show of a cell's runs. */
export type Statistic = (typeof STATISTICS)[number];

/** The curve of those runs of a cell that have a record. */
export interface CellCurve {
  readonly cell: PlannedCell;
  readonly runs: number;
  readonly points: ReadonlyArray<CurvePoint & { readonly infeasible?: number }>;
  /** What is drawn in place of the mean: the median, or some of the runs. */
  readonly instead?: ReadonlyArray<Pick<Series, 'points' | 'seed'>>;
  /** The best value of any of its runs. */
  readonly best?: number;
  readonly penalties?: Penalties;
  /** How many of its runs ended before the curve does, short of any optimum or target. */
  readonly early?: number;
  /** How many finished runs a curve by the clock leaves out, because they kept no times. */
  readonly timeless?: number;
}

/** For a problem that states its penalties, or seems to have some. */
export interface Penalties {
  /** The value where they begin. */
  readonly from: number;
  /** Whether that was found from the runs, because the problem does not say. */
  readonly guessed: boolean;
  /** How many runs end with a penalty, and the mean of the others. */
  readonly runs: number;
  readonly othersMean?: number;
}
