import { FIGURE_FORMATS, type FigureFormat } from '../figure/formats.ts';
import { type Picture, pictureOf } from '../figure/picture.ts';
import { renderPage } from '../render-page.ts';
import type { Page } from '../section.ts';
import type { RenderOptions } from '../svg/render-svg.ts';
import { formatTable, tablePieces } from '../tables/format-table.ts';
import type { Table } from '../tables/table.ts';
import type { ReportFolder } from './report-folder.ts';

/** Writes each section's files, and `index.html` with them all. */
export async function writeSections(
  folder: ReportFolder,
  page: Page,
  options: WriteFigureOptions,
): Promise<void> {
  for (const { id, figure, table, details } of page.sections) {
    if (figure) await writePicture(folder, id, pictureOf(id, figure), options);
    if (table) await writeTable(folder, figure ? `${id}-table` : id, table);
    if (details) await writeTable(folder, `${id}-details`, details);
  }
  await folder.write('index.html', renderPage(page));
}

export interface WriteFigureOptions extends RenderOptions {
  /** By default, all. */
  readonly formats?: readonly FigureFormat[];
}

/**
 * Writes `STEM.svg` and the like, any further page as `STEM-page-2.svg`, and the data of all pages
 * as `STEM.csv`. Returns their paths.
 */
export async function writePicture(
  folder: ReportFolder,
  stem: string,
  picture: Picture,
  { formats = FIGURE_FORMATS, ...options }: WriteFigureOptions = {},
): Promise<string[]> {
  const paths: string[] = [];
  let page = 0;
  for (const drawing of picture.pages?.(options) ?? [picture.draw(options)]) {
    const name = ++page === 1 ? stem : `${stem}-page-${page}`;
    for (const format of formats) {
      paths.push(
        await folder.write(`${name}.${format}`, folder.encoder.encode({ drawing, format })),
      );
    }
  }
  // As one text, the data of a hundred panels would be copied several times.
  const data = Array.from(tablePieces(picture.data(), 'csv'), (piece) => Buffer.from(piece));
  return [...paths, await folder.write(`${stem}.csv`, Buffer.concat(data))];
}

const FORMATS = ['md', 'csv', 'tex'] as const;

/** Writes `STEM.md`, `STEM.csv` and `STEM.tex`, and returns their paths. */
export function writeTable(folder: ReportFolder, stem: string, table: Table): Promise<string[]> {
  return Promise.all(
    FORMATS.map((format) => folder.write(`${stem}.${format}`, formatTable(table, format))),
  );
}
