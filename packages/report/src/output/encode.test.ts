import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/octs.ts';
import { drawFigure } from '../svg/render-svg.ts';
import { encode } from './encode.ts';
import { Encoder } from './encoder.ts';
import { withStandIns } from './long-lines.ts';
import { ReportFolder } from './report-folder.ts';

const curve = (label, pointAt, style = {}) => ({
  label,
  style: { colour: 'blue', ...style },
  points: Array.from({ length: 60 }, (_, at) => pointAt(at)),
});
const series = [
  curve('band', (x) => ({ x, y: Math.sin(x), low: -2 - x, high: x / 7 }), { dash: 'dashed' }),
  curve('far', (x) => ({ x, y: (-1.5) ** x, faint: x < 30 })),
  curve('still', (x) => ({ x: 5, y: 1e-9 * x })),
];
const panel = { x: { title: 'x' }, y: { title: 'y', range: [-3, 3] }, series };
const drawing = drawFigure({ panels: [panel] }, { width: 'single' });

test('stand-ins for long lines change no byte of a PDF', async () => {
  const pdfOf = (svgFor) => {
    const document = new PDFDocument({ compress: false, info: { CreationDate: new Date(0) } });
    drawSvg(document, svgFor(document), 0, 0);
    document.end();
    return buffer(document).then(String);
  };
  expect(await pdfOf((pdf) => withStandIns(drawing.svg, pdf))).toBe(await pdfOf(() => drawing.svg));
  expect(withStandIns(drawing.svg, new PDFDocument()).length).toBeLessThan(
    drawing.svg.length - 2000,
  );
});

test('threads give the same files', async () => {
  const encoder = new Encoder(0);
  onTestFinished(() => encoder.close());
  for (const format of ['png', 'pdf']) {
    const files = await Promise.all([
      encoder.encode({ drawing, format }),
      encode({ drawing, format }),
    ]);
    expect(Buffer.compare(...files)).toBe(0);
  }
});

test('a file that fails after its turn fails the report, and leaves nothing', async () => {
  const path = join(scratchFolder(), 'report');
  const filling = ReportFolder.fill(path, async (folder) => {
    await folder.write('late.png', new Promise((_, reject) => setTimeout(reject, 20, 'no pixels')));
    await folder.write('later.pdf', new Promise((resolve) => setTimeout(resolve, 40, 'text')));
  });
  await expect(filling).rejects.toBe('no pixels');
  expect(existsSync(path) && readdirSync(path)).toEqual([]);
});
