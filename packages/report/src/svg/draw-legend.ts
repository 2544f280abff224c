import type { Markish } from '@observablehq/plot';
import { total } from '@octs/core';
import type { Level, Series } from '../figure/figure.ts';
import { INKS, type Theme } from '../figure/style.ts';
import { IN_POINTS, levelMark, lineMark, markerMark, plotMarkup } from './marks.ts';
import type { PanelLayout } from './panel-layout.ts';
import { drawParagraph, paragraph, TEXT } from './text.ts';

interface Entry {
  readonly label: string;
  swatch(x: number, y: number): Markish;
}

const SWATCH = 21;
const INDENT = SWATCH + 4;
const GAP = 11;

/** One centred row where it fits; otherwise columns, each as wide as its longest label. */
export function layOutLegend(
  panels: readonly PanelLayout[],
  pageWidth: number,
  top: number,
  theme: Theme,
): { bottom: number; draw(): string } {
  const entries = legendEntries(panels, theme);
  const labels = entries.map(({ label }) =>
    paragraph(label, TEXT.label, pageWidth - INDENT - 4, 10),
  );
  const widths = columnWidths(
    labels.map(({ width }) => INDENT + width + GAP),
    pageWidth + GAP - 4,
  );
  const marks: Markish[] = [];
  const texts: string[] = [];
  let y = top;
  for (let first = 0; first < entries.length; first += widths.length) {
    const row = labels.slice(first, first + widths.length);
    let x = (pageWidth + GAP - total(widths)) / 2;
    row.forEach((label, column) => {
      marks.push(entries[first + column].swatch(x, y + 4.6));
      texts.push(drawParagraph(label, { x: x + INDENT, y, fill: INKS[theme].text }));
      x += widths[column];
    });
    y += Math.max(10, ...row.map(({ height }) => height)) + 1;
  }
  const draw = (): string =>
    `<g aria-label="legend">${plotMarkup({ ...IN_POINTS, marks })}${texts.join('')}</g>`;
  return { bottom: y, draw };
}

function legendEntries(panels: readonly PanelLayout[], theme: Theme): Entry[] {
  const entries = new Map<string, Entry>();
  for (const series of panels.flatMap(({ panel }) => panel.series)) {
    entries.set(JSON.stringify([series.label, series.style]), entryOf(series, theme));
  }
  for (const level of panels.flatMap(({ levels }) => levels))
    entries.set(level.label, entryOf(level, theme));
  return [...entries.values()].filter(({ label }) => label !== '');
}

function entryOf(shown: Series | Level, theme: Theme): Entry {
  const swatch: Entry['swatch'] = (x, y) => {
    if (!('style' in shown)) return levelMark({ ...shown, y }, x, x + SWATCH, theme);
    const { label, style, shape } = shown;
    const points = [x, x + SWATCH].map((end) => ({ x: end, y }));
    return [
      lineMark({ label, style, shape, points }, theme),
      style.marker || shape === 'points'
        ? markerMark([{ x: x + SWATCH / 2, y }], style, theme)
        : null,
    ];
  };
  return { label: shown.label, swatch };
}

/** The sample of a line that stands beside its label, as an SVG of its own. */
export function drawSwatch(shown: Series | Level, theme: Theme): string {
  const marks = plotMarkup({ ...IN_POINTS, marks: [entryOf(shown, theme).swatch(0, 4)] });
  return `<svg viewBox="0 0 ${SWATCH} 8">${marks}</svg>`;
}

/** The fewest rows that fit, evenly filled. */
function columnWidths(entries: readonly number[], room: number): number[] {
  for (let rows = 1; ; rows++) {
    const widths = new Array<number>(Math.ceil(entries.length / rows)).fill(0);
    entries.forEach((width, i) => {
      widths[i % widths.length] = Math.max(widths[i % widths.length], width);
    });
    if (widths.length <= 1 || total(widths) <= room) return widths;
  }
}
