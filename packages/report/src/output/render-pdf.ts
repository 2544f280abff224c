import { buffer } from 'node:stream/consumers';
import { PRODUCT_NAME } from '@octs/experiment';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { FONT_FILES } from '../svg/font.ts';
import type { Drawing } from '../svg/render-svg.ts';
import { withStandIns } from './long-lines.ts';
import { withOutlines } from './outline-text.ts';

/** One page of the figure's size: vectors, and text in an embedded font. */
export function renderPdf({ svg, width, height }: Drawing): Promise<Uint8Array> {
  const document = new PDFDocument({
    size: [width, height],
    margin: 0,
    font: FONT_FILES.regular,
    // Transparent bands need 1.4. The date is fixed, for the file's id follows from it.
    pdfVersion: '1.4',
    info: { Creator: PRODUCT_NAME, CreationDate: new Date(0) },
  });
  drawSvg(document, withStandIns(withOutlines(svg), document), 0, 0, {
    fontCallback: (_family, bold) => (bold ? FONT_FILES.bold : FONT_FILES.regular),
  });
  document.end();
  return buffer(document);
}
