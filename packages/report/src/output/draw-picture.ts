import { FIGURE_FORMATS } from '../figure/formats.ts';
import { type Picture, viewedPicture } from '../figure/picture.ts';
import type { FigureView } from '../figure/view.ts';
import type { Drawing, RenderOptions } from '../svg/render-svg.ts';
import { formatTable } from '../tables/format-table.ts';
import { encode } from './encode.ts';

/** A figure as text, with a key for each format that was asked for. */
export interface DrawnFigure {
  readonly name: string;
  readonly title: string;
  readonly svg?: string;
  /** In base64. */
  readonly png?: string;
  /** In base64. */
  readonly pdf?: string;
  /** The numbers behind it. */
  readonly csv?: string;
  /** Its panels, axes and series, as `GET /api/figures` describes them. */
  readonly json?: string;
}

export const DRAWN_FORMATS = [...FIGURE_FORMATS, 'csv', 'json'] as const;

export interface DrawOptions extends RenderOptions {
  readonly formats?: ReadonlyArray<(typeof DRAWN_FORMATS)[number]>;
  readonly view?: FigureView;
}

export async function drawPicture(
  whole: Picture,
  { formats = ['svg'], view, ...options }: DrawOptions,
): Promise<DrawnFigure> {
  const picture = view ? viewedPicture(whole, view) : whole;
  const texts: Record<string, string> = {};
  let drawing: Drawing | undefined;
  for (const format of formats) {
    if (format === 'csv') texts.csv = formatTable(picture.data(), format);
    else if (format === 'json') texts.json = JSON.stringify(picture.content);
    else {
      drawing ??= picture.draw(options);
      const content = await encode({ drawing, format });
      texts[format] =
        typeof content === 'string' ? content : Buffer.from(content).toString('base64');
    }
  }
  return { name: picture.name, title: picture.title, ...texts };
}
