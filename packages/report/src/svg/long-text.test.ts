import { expect, test } from 'vitest';
import { withOutlines } from '../output/outline-text.ts';
import { renderPdf } from '../output/render-pdf.ts';
import { renderPng } from '../output/render-png.ts';
import { drawPages } from './draw-pages.ts';
import { drawRankDiagram } from './draw-rank-diagram.ts';
import { missingCharacters } from './font.ts';
import { drawFigure, POINTS_PER_MM } from './render-svg.ts';
import { paragraph, TEXT } from './text.ts';

const style = { colour: 'blue' };
const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

test('Chinese is drawn in PNG and PDF, where boxes would all look the same', async () => {
  const [a, b] = ['算法', '问题'].map((title) => drawFigure({ title, panels: [] }, { width: 50 }));
  for (const render of [renderPng, renderPdf]) {
    expect(Buffer.from(await render(a)).equals(await render(b))).toBe(false);
  }
  expect(missingCharacters('算法 演算法 かな μ 한')).toEqual(['한']);
});

test('the text around outlines stays text', () => {
  const svg = withOutlines(drawFigure({ title: '<b> 算法 &lt;', panels: [] }).svg);
  expect(texts(svg)).toEqual(['&lt;b&gt;', '&amp;lt;']);
  expect(svg.match(/<path transform/g)).toHaveLength(2);
});

test('a line breaks neither in a number nor at an equals sign', () => {
  const lines = (text, width) => paragraph(text, TEXT.label, width).lines;
  expect(lines('F4 OneMaxDummy1, d = 49', 95)).toEqual(['F4 OneMaxDummy1,', 'd = 49']);
  expect(lines('reach −1,000,000', 50)).toEqual(['reach', '−1,000,000']);
});

test('the critical-difference diagram cuts no name', () => {
  const label = 'Population-based incremental learning with restarts (lr = 0.05, size = 20)';
  const solvers = [label, 'b', 'c'].map((text, i) => ({ label: text, rank: i + 1, style }));
  const diagram = { title: 'T', caption: 'C', solvers, criticalDifference: 1 };
  expect(texts(drawRankDiagram(diagram, { width: 'single' }).svg).join(' ')).toContain(label);
});

test('a figure of many panels breaks into pages that fit, each with the legend', () => {
  const series = [{ label: 'line', style, points: [{ x: 1, y: 1 }] }];
  const axis = { title: '' };
  const panels = Array.from({ length: 17 }, (_, i) => ({
    title: `P${i}`,
    x: axis,
    y: axis,
    series,
  }));
  const pages = [...drawPages({ panels }, { width: 'single' })];
  expect(pages).toHaveLength(2);
  for (const [i, { svg, height }] of pages.entries()) {
    expect(height / POINTS_PER_MM).toBeLessThanOrEqual(225);
    expect(texts(svg)).toEqual(expect.arrayContaining(['line', `Page ${i + 1} of 2.`]));
  }
  const shown = pages.flatMap(({ svg }) => texts(svg)).filter((text) => /^P\d/.test(text));
  expect(shown).toEqual(panels.map(({ title }) => title));
  expect([...drawPages({ panels: panels.slice(0, 2) })]).toHaveLength(1);
});
