import * as Plot from '@observablehq/plot';
import { INKS, type Theme } from '../figure/style.ts';
import { drawSeries } from './draw-series.ts';
import { plotMarkup } from './marks.ts';
import { type PanelLayout, X_LABELS_HEIGHT } from './panel-layout.ts';
import { shareOf, type Ticks } from './scale.ts';
import { drawParagraph, paragraph, round, TEXT } from './text.ts';

export function drawPanel(layout: PanelLayout, theme: Theme): string {
  const parts = [drawAxes(layout, theme), drawSeries(layout, theme), drawTitles(layout, theme)];
  return `<g transform="translate(${round(layout.left)},${round(layout.top)})">${parts.join('')}</g>`;
}

function drawAxes({ x, y, xTicks, yTicks, width, height }: PanelLayout, theme: Theme): string {
  // Categories are users' text, which Plot must not see.
  const labels = [...(x.categories ? xTicks : [])].map(([value, label]) =>
    drawParagraph(paragraph(label, TEXT.tick, width / 2, 1), {
      x: width * shareOf(x, value),
      y: height + 3,
      fill: INKS[theme].text,
      anchor: 'middle',
    }),
  );
  const { grid, muted, text } = INKS[theme];
  const gridLook = { stroke: grid, strokeOpacity: 1, strokeWidth: 0.5 };
  const frameLook = { stroke: muted, strokeWidth: 0.5 };
  const axis = (ticks: Ticks, isLabelled = true): Plot.AxisXOptions & Plot.AxisYOptions => ({
    ...frameLook,
    ticks: [...ticks.keys()],
    // A log scale would blank some labels of a `tickFormat`.
    text: (value: number) => (isLabelled && ticks.get(value)) || '',
    tickSize: 2.5,
    tickPadding: 2,
    fontSize: TEXT.tick.size,
    fill: text,
    label: null,
  });
  const markup = plotMarkup({
    width,
    height,
    margin: 0,
    x: { type: x.log ? 'log' : 'linear', domain: x.range },
    y: { type: y.log ? 'log' : 'linear', domain: y.range },
    marks: [
      Plot.gridX([...xTicks.keys()], gridLook),
      Plot.gridY([...yTicks.keys()], gridLook),
      Plot.frame({ ...frameLook, anchor: 'left' }),
      Plot.frame({ ...frameLook, anchor: 'bottom' }),
      Plot.axisX(axis(xTicks, !x.categories)),
      Plot.axisY(axis(yTicks)),
    ],
  });
  return `<g text-anchor="middle">${markup}${labels.join('')}</g>`;
}

function drawTitles(layout: PanelLayout, theme: Theme): string {
  const { title, notes, header, xTitle, yTitle, width, height } = layout;
  const { text: fill, muted } = INKS[theme];
  const parts = [drawParagraph(title, { x: 0, y: -header, fill })];
  let y = title.height - header;
  for (const note of notes) {
    parts.push(drawParagraph(note, { x: 0, y, fill: muted }));
    y += note.height;
  }
  const centred = { fill, anchor: 'middle' } as const;
  const aside = yTitle.height + 2 + layout.labelRoom;
  const upright = drawParagraph(yTitle, { ...centred, x: -height / 2, y: -aside });
  parts.push(drawParagraph(xTitle, { ...centred, x: width / 2, y: height + X_LABELS_HEIGHT }));
  if (upright) parts.push(`<g transform="rotate(-90)">${upright}</g>`);
  return parts.join('');
}
