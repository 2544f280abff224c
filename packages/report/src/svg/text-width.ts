import { bold, regular } from './font.ts';
import type { TextStyle } from './typeface.ts';

/** In points, without kerning. A character that the font lacks counts as a full em. */
export function textWidth(text: string, style: TextStyle): number {
  const font = style.bold ? bold : regular;
  let ems = 0;
  for (const character of text) {
    const glyph = font.glyphForCodePoint(character.codePointAt(0) ?? 0);
    ems += glyph?.id ? glyph.advanceWidth / font.unitsPerEm : 1;
  }
  return ems * style.size;
}
