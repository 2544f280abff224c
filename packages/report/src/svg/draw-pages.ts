import { groupBy } from '@octs/core';
import type { Figure } from '../figure/figure.ts';
import { millimetres } from '../figure/formats.ts';
import { columnCount } from './panel-layout.ts';
import { type Drawing, layOutFigure, POINTS_PER_MM, type RenderOptions } from './render-svg.ts';

/** In millimetres: what a journal's page has room for, above a caption. A wider figure gets more. */
const PAGE = { width: 175, height: 225 };

/** A figure on as few pages as hold it, evenly filled. Each has the legend and the caption. */
export function* drawPages(figure: Figure, options: RenderOptions = {}): Generator<Drawing> {
  const most = PAGE.height * Math.max(1, millimetres(options.width) / PAGE.width) * POINTS_PER_MM;
  let pages = [layOutFigure(figure, options)];
  const columns = columnCount(figure, pages[0].width);
  const rows = Math.ceil(figure.panels.length / columns);
  let count = Math.ceil(pages[0].height / most);
  for (let each = rows; each > 1 && pages.some(({ height }) => height > most); count++) {
    each = Math.min(each - 1, Math.ceil(rows / count));
    const parts = groupBy(figure.panels, (_, i) => Math.floor(i / (each * columns)));
    pages = parts.map((panels, i) => {
      const caption = [figure.caption, `Page ${i + 1} of ${parts.length}.`].join(' ').trim();
      return layOutFigure({ ...figure, panels, caption }, options, columns);
    });
  }
  for (const page of pages) yield page.draw();
}
