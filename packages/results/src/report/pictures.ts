import { formatCount, InputError } from '@octs/core';
import { countRuns, type PlannedCell, sliceSeeds } from '@octs/experiment';
import {
  type ConvergenceOptions,
  cellsByPanel,
  type Names,
  type Picture,
  pictureOf,
} from '@octs/report';
import type { Store } from '@octs/store';
import { analyse } from '../analyse.ts';
import { selectForAnalysis } from '../select-cells.ts';
import type { Analysis, AnalysisResult } from '../study.ts';
import { convergenceFigure, curvePictures } from './curves.ts';
import type { WriteReportOptions } from './report-options.ts';

/** A preview reads about this many traces or else summaries, and has this many panels, figures and rows. */
const PREVIEW = { traces: 5000, summaries: 1_000_000, panels: 12, pictures: 6, rows: 300 };
const MOST_COMBINED_PANELS = 300;

export interface PictureOptions extends Omit<WriteReportOptions, 'analyses' | 'formats'> {
  /** By default, the convergence curves. */
  readonly analysis?: Analysis;
  readonly combine?: boolean;
  readonly preview?: boolean;
}

/** The pictures of an analysis or of the curves, not yet drawn. `partial`: a preview left some out. */
export async function picturesFor(
  store: Store,
  experiments: readonly string[],
  options: PictureOptions,
): Promise<AnalysisResult & { readonly partial: boolean }> {
  const { analysis, preview, combine, at } = options;
  const { cells: chosen, names } = await selectForAnalysis(store, experiments, options);
  const leftOut: string[] = [];
  const firstOf = <T>(items: readonly T[], most: number, noun: string): readonly T[] => {
    if (!preview || items.length <= most) return items;
    leftOut.push(`Shows ${most} of ${formatCount(items.length)} ${noun}. Filter to see others.`);
    return items.slice(0, most);
  };

  let cells = chosen;
  if (!analysis) {
    const all = cellsByPanel(cells);
    const panels = firstOf(all, PREVIEW.panels, 'panels');
    if (panels.length < all.length) cells = panels.flat();
    if (combine && panels.length > MOST_COMBINED_PANELS) {
      throw new InputError(
        `these runs make ${formatCount(all.length)} panels. Filter them, or write a report.`,
      );
    }
  }
  const readsTraces =
    !analysis ||
    analysis.readsTraces ||
    at !== undefined ||
    (options.measure ?? 'value') !== 'value';
  const most = readsTraces ? PREVIEW.traces : PREVIEW.summaries;
  if (preview && countRuns(cells) > most) {
    const each = Math.max(1, Math.floor(most / cells.length));
    cells = cells.map((cell) => ({ ...cell, seeds: sliceSeeds(cell.seeds, 0, each) }));
    leftOut.push(`Uses the first ${formatCount(each)} seeds of each cell.`);
  }

  const { table, notes, pictures } = analysis
    ? await analyse(store, cells, analysis, {
        ...options,
        labels: names.labels,
        names,
        namesInNotes: true,
      })
    : await curves(store, cells, { ...options, names });
  return {
    table: { ...table, rows: firstOf(table.rows, PREVIEW.rows, 'rows') },
    pictures: firstOf(pictures, PREVIEW.pictures, 'figures'),
    notes: [...leftOut, ...notes],
    partial: leftOut.length > 0,
  };
}

async function curves(
  store: Store,
  cells: readonly PlannedCell[],
  options: ConvergenceOptions & Pick<PictureOptions, 'combine'> & { readonly names: Names },
): Promise<AnalysisResult> {
  const pictures: Picture[] = [];
  const title = options.gap ? 'Gap to the optimum' : 'Best value so far';
  if (options.combine)
    pictures.push(pictureOf(title, await convergenceFigure(store, cells, options)));
  else for await (const picture of curvePictures(store, cells, options)) pictures.push(picture);
  return { table: { columns: [], rows: [] }, notes: [], pictures };
}
