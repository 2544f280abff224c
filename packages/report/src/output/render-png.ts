import { crc32 } from 'node:zlib';
import { renderAsync } from '@resvg/resvg-js';
import { FONT_FILES } from '../svg/font.ts';
import type { Drawing } from '../svg/render-svg.ts';
import { FONT_NAME } from '../svg/typeface.ts';
import { withOutlines } from './outline-text.ts';

const DOTS_PER_INCH = 300;
/** Four bytes each while it is drawn. A larger figure gets fewer dots an inch. */
const MOST_PIXELS = 40e6;
/** The signature and the IHDR chunk, which come first in every PNG. */
const HEADER_BYTES = 33;

/** Drawn with the shipped fonts alone, so that every machine gives the same picture. */
export async function renderPng({ svg, width, height }: Drawing): Promise<Uint8Array> {
  const dpi = Math.min(DOTS_PER_INCH, 72 * Math.sqrt(MOST_PIXELS / (width * height)));
  const image = await renderAsync(withOutlines(svg), {
    fitTo: { mode: 'width', value: Math.round((width * dpi) / 72) },
    font: {
      loadSystemFonts: false,
      fontFiles: Object.values(FONT_FILES),
      defaultFontFamily: FONT_NAME,
    },
    logLevel: 'off',
  });
  const png = image.asPng();
  return Buffer.concat([png.subarray(0, HEADER_BYTES), density(dpi), png.subarray(HEADER_BYTES)]);
}

/** A pHYs chunk, by which LaTeX and word processors place the picture at its true width. */
function density(dpi: number): Buffer {
  const dotsPerMetre = Math.round(dpi / 0.0254);
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write('pHYs', 4);
  chunk.writeUInt32BE(dotsPerMetre, 8);
  chunk.writeUInt32BE(dotsPerMetre, 12);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}
