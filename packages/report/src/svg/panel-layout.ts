import type { Figure, Level, Panel } from '../figure/figure.ts';
import { type Scale, scaleOf, shareOf, type Ticks, ticksOf } from './scale.ts';
import { type Paragraph, paragraph, TEXT } from './text.ts';
import { textWidth } from './text-width.ts';

/** A panel's place on the page, in points. `left`, `top`, `width` and `height` are its frame's. */
export interface PanelLayout {
  readonly panel: Panel;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly x: Scale;
  readonly y: Scale;
  readonly xTicks: Ticks;
  readonly yTicks: Ticks;
  /** The width of the y labels, left of the frame. */
  readonly labelRoom: number;
  /** Those in view. */
  readonly levels: readonly Level[];
  readonly title: Paragraph;
  readonly notes: readonly Paragraph[];
  /** From the top of the title down to the frame; the same along a row. */
  readonly header: number;
  /** Empty where a neighbouring panel shows the shared title. */
  readonly xTitle: Paragraph;
  readonly yTitle: Paragraph;
}

const TICK_ROOM = 6;
export const X_LABELS_HEIGHT = 13;
const RIGHT_MARGIN = 10;
const ROW_GAP = 6;
const NARROWEST = 115;
const COMFORTABLE = 150;

/** Lays the panels out in rows from `top`, all with frames of one size. */
export function layOutPanels(
  figure: Figure,
  pageWidth: number,
  top: number,
  columns = columnCount(figure, pageWidth),
): { panels: PanelLayout[]; bottom: number } {
  const height = frameHeight(pageWidth / columns);
  const axes = figure.panels.map((panel) => {
    const y = scaleOf(panel, 'y');
    const yTicks = ticksOf(y, height, () => Math.max(15, height / 8));
    const yTitle = paragraph(y.title, TEXT.label, height + 10, 2);
    return { panel, x: scaleOf(panel, 'x'), y, yTicks, yTitle };
  });
  const shared = (side: 'x' | 'y'): boolean =>
    axes.every((one) => one[side].title === axes[0][side].title);
  const [sharedX, sharedY] = [shared('x'), shared('y')];
  const titleRoom = Math.max(0, ...axes.map(({ yTitle }) => yTitle.height)) + 4;
  const labelRoom = Math.max(0, ...axes.map(({ yTicks }) => widestLabel(yTicks))) + TICK_ROOM;
  const indent = sharedY ? titleRoom : 0;
  const pitch = (pageWidth - indent) / columns;
  const width = Math.max(20, pitch - (titleRoom - indent) - labelRoom - RIGHT_MARGIN);

  const panels: PanelLayout[] = [];
  let bottom = top;
  for (let first = 0; first < axes.length; first += columns) {
    const row = axes.slice(first, first + columns).map((one, column) => {
      const lowest = first + column + columns >= axes.length;
      return {
        ...one,
        ...heading(one.panel, width + RIGHT_MARGIN - 2),
        left: titleRoom + labelRoom + column * pitch,
        labelRoom,
        width,
        height,
        xTicks: ticksOf(one.x, width, (label) => Math.max(width / 8, tickWidth(label) + 9)),
        levels: levelsInView(one.panel),
        xTitle: paragraph(lowest || !sharedX ? one.x.title : '', TEXT.label, width, 2),
        yTitle: column === 0 || !sharedY ? one.yTitle : paragraph('', TEXT.label, 0),
      };
    });
    const header = Math.max(...row.map((one) => one.header));
    panels.push(...row.map((one) => ({ ...one, header, top: bottom + header })));
    const footer = X_LABELS_HEIGHT + Math.max(...row.map(({ xTitle }) => xTitle.height));
    bottom += header + height + footer + ROW_GAP;
  }
  return { panels, bottom };
}

export function levelsInView(panel: Panel): Level[] {
  const scale = scaleOf(panel, 'y');
  return (panel.levels ?? []).filter(({ y }) => Math.abs(shareOf(scale, y) - 0.5) <= 0.5);
}

/** Narrow panels are nearly square, and wide ones flatter. */
function frameHeight(pitch: number): number {
  return Math.min(0.7 * pitch, 60 + 0.32 * pitch);
}

function widestLabel(ticks: Ticks): number {
  return Math.max(0, ...[...ticks.values()].map(tickWidth));
}

function tickWidth(label: string): number {
  return textWidth(label, TEXT.tick);
}

function heading(panel: Panel, width: number): Pick<PanelLayout, 'title' | 'notes' | 'header'> {
  const title = paragraph(panel.title ?? '', TEXT.panelTitle, width, 10);
  const notes = (panel.notes ?? []).map((note) => paragraph(note, TEXT.note, width, 10));
  return { title, notes, header: notes.reduce((sum, note) => sum + note.height, title.height + 4) };
}

/** Up to three panels share a row or a column; more make a square, as far as the width allows. */
export function columnCount({ panels: { length }, columns }: Figure, pageWidth: number): number {
  const fitting = Math.max(1, Math.floor(pageWidth / NARROWEST));
  if (columns !== undefined) return Math.max(1, Math.min(columns, fitting, length));
  if (length > 3) return Math.min(fitting, Math.ceil(Math.sqrt(length)));
  return length > 1 && pageWidth / length >= COMFORTABLE ? length : 1;
}
