import type { Figure } from '../figure/figure.ts';
import { millimetres, type Width } from '../figure/formats.ts';
import { INKS, type Theme } from '../figure/style.ts';
import { layOutLegend } from './draw-legend.ts';
import { drawPanel } from './draw-panel.ts';
import { drawClip } from './draw-series.ts';
import { layOutPanels } from './panel-layout.ts';
import { drawParagraph, escapeText, paragraph, round, TEXT } from './text.ts';
import { FONT_FAMILY } from './typeface.ts';

export interface RenderOptions {
  /** `double` by default. Text keeps its size, and the panels rearrange. */
  readonly width?: Width;
  readonly theme?: Theme;
}

/** An SVG document with its size in points, which are also its units. */
export interface Drawing {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

export const POINTS_PER_MM = 72 / 25.4;
export const MARGIN = 3;

/** A whole SVG document. It needs no style sheet, and depends on nothing but the arguments. */
export function renderSvg(figure: Figure, options: RenderOptions = {}): string {
  return drawFigure(figure, options).svg;
}

export function drawFigure(figure: Figure, options: RenderOptions = {}): Drawing {
  return layOutFigure(figure, options).draw();
}

/**
 * A figure's size, which takes far less time to find than its drawing. `columns` keeps the panels of
 * a figure's last page as large as those of its others.
 */
export function layOutFigure(
  figure: Figure,
  options: RenderOptions,
  columns?: number,
): Omit<Drawing, 'svg'> & { draw(): Drawing } {
  const { theme = 'light' } = options;
  const { text, muted } = INKS[theme];
  const width = round(millimetres(options.width) * POINTS_PER_MM);
  const centred = { x: width / 2, anchor: 'middle' } as const;
  const title = paragraph(figure.title ?? '', TEXT.title, width - 2 * MARGIN, 10);
  const { panels, bottom } = layOutPanels(figure, width, 2 * MARGIN + title.height, columns);
  const legend = layOutLegend(panels, width, bottom, theme);
  const caption = paragraph(figure.caption ?? '', TEXT.note, width - 2 * MARGIN, 10);
  const height = Math.ceil(legend.bottom + caption.height + 2 * MARGIN);
  const draw = (): Drawing =>
    svgDocument(figure.title ?? 'Figure', { width, height, theme }, [
      ...panels.slice(0, 1).map(drawClip),
      drawParagraph(title, { ...centred, y: MARGIN, fill: text }),
      ...panels.map((panel) => drawPanel(panel, theme)),
      legend.draw(),
      drawParagraph(caption, { ...centred, y: legend.bottom + MARGIN, fill: muted }),
    ]);
  return { width, height, draw };
}

export function svgDocument(
  title: string,
  { width, height, theme }: { width: number; height: number; theme: Theme },
  parts: readonly string[],
): Drawing {
  const size = `width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}"`;
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" font-family="${FONT_FAMILY}">`,
    `<title>${escapeText(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="${INKS[theme].ground}"/>`,
    ...parts,
    '</svg>\n',
  ];
  return { svg: lines.filter(Boolean).join('\n'), width, height };
}
