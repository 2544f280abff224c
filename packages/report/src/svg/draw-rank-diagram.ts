import { cliques } from '@octs/analysis';
import { total } from '@octs/core';
import type { RankDiagram } from '../figure/figure.ts';
import { millimetres } from '../figure/formats.ts';
import { colourOf, INKS } from '../figure/style.ts';
import type { Drawing, RenderOptions } from './render-svg.ts';
import { MARGIN, POINTS_PER_MM, svgDocument } from './render-svg.ts';
import { drawParagraph, type Paragraph, paragraph, round, TEXT } from './text.ts';

const ROW_GAP = 1;
const BAR_GAP = 4.5;

/** Demšar's diagram: solvers on an axis of mean rank, with a bar over those not told apart. */
export function drawRankDiagram(diagram: RankDiagram, options: RenderOptions = {}): Drawing {
  const { solvers, criticalDifference } = diagram;
  const { theme = 'light' } = options;
  const { text, muted } = INKS[theme];
  const width = round(millimetres(options.width) * POINTS_PER_MM);
  const names = solvers.map(({ label, rank }) =>
    paragraph(`${label} (${rank.toFixed(2)})`, TEXT.label, 0.3 * width, Infinity),
  );
  const side = Math.max(...names.map((name) => name.width)) + 14;
  const k = solvers.length;
  const x = (rank: number): number => round(side + ((rank - 1) * (width - 2 * side)) / (k - 1));
  const line = (path: string, stroke: string, weight: number): string =>
    `<path d="M${path}" fill="none" stroke="${stroke}" stroke-width="${weight}" stroke-linecap="round"/>`;
  const centred = (words: Paragraph, at: number, y: number, fill: string): string =>
    drawParagraph(words, { x: at, y, fill, anchor: 'middle' });

  const title = paragraph(diagram.title, TEXT.title, width - 2 * MARGIN);
  const axis = round(title.height + 24);
  const every = Math.ceil((14 * (k - 1)) / (width - 2 * side));
  const ticks = solvers.map((_, i) => i + 1).filter((rank) => (rank - 1) % every === 0);
  const bars = cliques(
    solvers.map(({ rank }) => rank),
    criticalDifference,
  );
  const top = axis + 9 + BAR_GAP * bars.length;
  const half = Math.ceil(k / 2);
  const caption = paragraph(diagram.caption, TEXT.note, width - 2 * MARGIN, 10);
  // Each side lists its outermost solver first, and a name takes as many lines as it needs.
  const stacked = (some: readonly Paragraph[]): number =>
    top + total(some.map(({ height }) => height + ROW_GAP));
  const bottom = Math.max(stacked(names.slice(0, half)), stacked(names.slice(half))) + MARGIN;

  return svgDocument(
    diagram.title,
    { width, height: Math.ceil(bottom + caption.height + 2 * MARGIN), theme },
    [
      centred(title, width / 2, MARGIN, text),
      line(`${x(1)} ${axis}H${x(k)}`, text, 0.6),
      ...ticks.flatMap((rank) => [
        line(`${x(rank)} ${axis}v-3`, text, 0.6),
        centred(paragraph(String(rank), TEXT.note, width), x(rank), axis - 13, text),
      ]),
      ...solvers.flatMap(({ rank, style }, i) => {
        const left = i < half;
        const y = round(
          stacked(left ? names.slice(0, i) : names.slice(i + 1)) + names[i].height / 2,
        );
        const end = round(left ? side - 8 : width - side + 8);
        const start = left ? end - 3 - names[i].width : end + 3;
        return [
          line(`${x(rank)} ${axis}V${y}H${end}`, colourOf(style, theme), style.bold ? 1.6 : 0.9),
          drawParagraph(names[i], { x: start, y: y - names[i].height / 2, fill: text }),
        ];
      }),
      ...bars.map(([first, last], i) => {
        const [from, to] = [x(solvers[first].rank) - 2, x(solvers[last].rank) + 2].map(round);
        return line(`${from} ${round(axis + 7 + BAR_GAP * i)}H${to}`, text, 2);
      }),
      centred(caption, width / 2, bottom, muted),
    ],
  );
}
