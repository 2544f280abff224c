import type { Markish } from '@observablehq/plot';
import { total } from '@octs/core';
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
    const { label, style, shape } = series;
    entries.set(JSON.stringify([label, style]), {
      label,
      swatch: (x, y) => [
        lineMark({ ...series, points: [x, x + SWATCH].map((end) => ({ x: end, y })) }, theme),
        style.marker || shape === 'points'
          ? markerMark([{ x: x + SWATCH / 2, y }], style, theme)
          : null,
      ],
    });
  }
  for (const level of panels.flatMap(({ levels }) => levels)) {
    entries.set(level.label, {
      label: level.label,
      swatch: (x, y) => levelMark({ ...level, y }, x, x + SWATCH, theme),
    });
  }
  return [...entries.values()].filter(({ label }) => label !== '');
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
