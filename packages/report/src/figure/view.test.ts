import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderSvg } from '../svg/render-svg.ts';
import { checkZoom, formatZoom, viewed } from './view.ts';

const line = (label, ys) => ({
  label,
  style: { colour: 'blue' },
  points: ys.map((y, i) => ({ x: i + 1, y })),
});
const figureOf = (ys, range) => ({
  caption: 'Mean. The vertical axis is cut.',
  panels: ['a, d = 2', 'b'].map((title) => ({
    title,
    notes: ['Incomplete', 'Off the axis'],
    rangeNotes: ['Off the axis'],
    x: { title: 'x', range: [-1, 3] },
    y: { title: 'y', range },
    series: [line('one', ys), line('two', [1, 2, 3])],
  })),
});
const FIGURE = figureOf([0, 5, 9], [2, 10]);

test('an empty view changes no drawing', () => {
  expect(renderSvg(viewed(FIGURE, {}))).toBe(renderSvg(FIGURE));
});

test('the caption names hidden lines, and only those of this figure', () => {
  const { caption, panels } = viewed(FIGURE, { hide: ['two', 'three'] });
  expect(caption).toBe('Mean. The vertical axis is cut. Hidden: two.');
  expect(panels[0].series.map(({ label }) => label)).toEqual(['one']);
});

test('a zoom is for one panel, and drops the notes that it makes untrue', () => {
  const zoom = [formatZoom({ panel: 'a, d = 2', x: [1, 2], y: [4.000012, 4.000034] })];
  expect(viewed(FIGURE, { zoom }).panels).toMatchObject([
    {
      x: { range: [1, 2] },
      y: { range: [4.000012, 4.000034] },
      notes: ['Incomplete', 'Zoomed in'],
    },
    { y: { range: [2, 10] }, notes: ['Incomplete', 'Off the axis'] },
  ]);
  expect(viewed(FIGURE, { fullRange: true })).toMatchObject({
    caption: 'Mean.',
    panels: Array(2).fill({ y: { range: undefined }, notes: ['Incomplete'] }),
  });
});

test('a log axis shows zeros as such, and is refused for values below 0', () => {
  const panelOf = (ys) => viewed(figureOf(ys), { logX: true, logY: true }).panels[0];
  expect(panelOf([0, 5, 9])).toMatchObject({ x: { log: true }, y: { log: true, zero: true } });
  expect(panelOf([-1, 5, 9]).y.log).toBeUndefined();
  expect(panelOf([-1, 5, 9]).notes).toContain('Linear axis: some values are below 0');
});

test.for(['', 'a', '1,1,0,1,b', '0,1,2,1,b', '0,Infinity,0,1,b'])('%j is no zoom', (text) => {
  expect(() => checkZoom(text)).toThrow('is no zoom');
});

test('any zoom in an address gives a drawing with finite numbers', () => {
  const end = fc.oneof(fc.double(), fc.integer({ min: -20, max: 20 }));
  const view = fc.record({
    ends: fc.tuple(end, end, end, end),
    logX: fc.boolean(),
    logY: fc.boolean(),
  });
  fc.assert(
    fc.property(view, ({ ends, ...logs }) => {
      const svg = renderSvg(viewed(FIGURE, { ...logs, zoom: [`${ends},b`] }));
      expect(svg).not.toMatch(/NaN|Infinity/);
    }),
    { numRuns: 60 },
  );
});
