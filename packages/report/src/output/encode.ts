import type { FigureFormat } from '../figure/formats.ts';
import type { Drawing } from '../svg/render-svg.ts';

/** A drawing that is wanted in a format. */
export interface Encoding {
  readonly drawing: Drawing;
  readonly format: FigureFormat;
}

/** Each library loads only when its format is asked for. `Encoder` also runs this in threads. */
export async function encode({ drawing, format }: Encoding): Promise<string | Uint8Array> {
  if (format === 'png') return (await import('./render-png.ts')).renderPng(drawing);
  if (format === 'pdf') return (await import('./render-pdf.ts')).renderPdf(drawing);
  return drawing.svg;
}
