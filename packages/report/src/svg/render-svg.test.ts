import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { renderSvg } from './render-svg.ts';
import { ticksOf } from './scale.ts';
import { paragraph, TEXT } from './text.ts';
import { textWidth } from './text-width.ts';

const style = { colour: 'blue', marker: 'square' };
const line = (label, ...ys) => ({ label, style, points: ys.map((y, i) => ({ x: i + 1, y })) });
const panel = (changes) => ({
  x: { title: 'across' },
  y: { title: 'up' },
  series: [line('one', 1, 2, 4)],
  ...changes,
});
const parse = (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml');
const texts = (svg, selector = 'text') =>
  [...parse(svg).querySelectorAll(selector)].map((node) => node.textContent);
const legend = (svg) => texts(svg, '[aria-label="legend"] text');

test('a figure gives the same bytes whatever was drawn before, also after a trip through JSON', () => {
  const figure = { title: 'T', panels: [panel(), panel()] };
  const first = renderSvg(figure);
  expect(renderSvg(figure, { theme: 'dark' })).not.toBe(first);
  expect(renderSvg(JSON.parse(JSON.stringify(figure)))).toBe(first);
});

test('the legend names each series once, and only the levels in view', () => {
  const levels = [
    { label: 'near', y: 3 },
    { label: 'far', y: 30 },
  ];
  const other = panel({ series: [line('one', 1), line('two', 2)] });
  expect(legend(renderSvg({ panels: [panel({ levels }), other] }))).toEqual(['one', 'two', 'near']);
});

test('markup in any text stays text', () => {
  const text = '</text><b x="1">&amp; 0.12345';
  const axis = { title: text };
  const series = [line(`${text}\u0000\ud800`, 1, 2)];
  const panels = [panel({ title: text, notes: [text], x: axis, y: axis, series })];
  const svg = renderSvg({ title: text, caption: text, panels });
  expect(svg).not.toMatch(/<b |\0|\p{Cs}/u);
  expect(texts(svg).filter((shown) => shown === text)).toHaveLength(7);
});

test.each([
  ['no series', { series: [] }],
  ['one point', { series: [line('a', 5)] }],
  ['a flat line at zero', { series: [line('a', 0, 0)] }],
  ['a difference in the last bit', { series: [line('a', 0.3, 0.1 + 0.2)] }],
  ['huge values', { series: [line('a', -1e300, 1e300)] }],
  ['tiny values', { series: [line('a', 1e-30, 3e-30)] }],
  ['zero on a log axis', { y: { title: '', log: true }, series: [line('a', 100, 1, 0)] }],
  ['only zeros on a log axis', { y: { title: '', log: true }, series: [line('a', 0, 0)] }],
])('%s gives finite coordinates and labelled axes', (_, changes) => {
  const svg = renderSvg({ panels: [panel(changes)] });
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  const labels = texts(svg, '[aria-label="y-axis tick label"] text');
  expect(new Set(labels).size).toBe(labels.length);
  expect(labels.length).toBeGreaterThan(1);
});

test.each([
  [{ range: [0, 490_000] }, '0 100k 200k 300k 400k'],
  [{ range: [-21.63, -21.34] }, '−21.6 −21.5 −21.4'],
  [{ range: [61_150, 61_420] }, '61,200 61,300 61,400'],
  [{ range: [0, 2], integer: true }, '0 1 2'],
  [{ range: [0.01, 500], log: true }, '10⁻² 10⁻¹ 10⁰ 10¹ 10²'],
  [{ range: [1, 1e30], log: true }, '10⁰ 10¹⁰ 10²⁰ 10³⁰'],
])('ticks of %j', (scale, labels) => {
  expect([...ticksOf(scale, 100, () => 19).values()].join(' ')).toBe(labels);
});

test('a log axis may label its foot 0', () => {
  const y = { title: '', log: true, zero: true, range: [0.04, 900] };
  const svg = renderSvg({ panels: [panel({ y })] });
  expect(texts(svg, '[aria-label="y-axis tick label"] text')[0]).toBe('0');
});

test('any text fits its room', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', maxLength: 200, size: 'max' }), (text) => {
      const { lines } = paragraph(text, TEXT.label, 90);
      expect(lines.length).toBeLessThanOrEqual(3);
      expect(lines.filter((one) => textWidth(one, TEXT.label) > 90)).toEqual([]);
    }),
  );
});

test('labels that are cut keep the ends at which they differ', () => {
  const { lines } = paragraph(`module:file=${'folder/'.repeat(40)}b.js`, TEXT.label, 90);
  expect(lines.at(-1)).toMatch(/^….*\/b\.js$/);
});
