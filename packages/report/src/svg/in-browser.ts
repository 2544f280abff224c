// In a browser, this file takes the place of document.ts and text-width.ts. See `browser` in package.json.

import { FONT_FAMILY, type TextStyle } from './typeface.ts';

export const document: Document = globalThis.document;

/** Large, so that hinting changes no width. */
const MEASURED_SIZE = 100;
const canvas = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

export function textWidth(text: string, { size, bold }: TextStyle): number {
  canvas.font = `${bold ? 'bold ' : ''}${MEASURED_SIZE}px ${FONT_FAMILY}`;
  return (canvas.measureText(text).width * size) / MEASURED_SIZE;
}
