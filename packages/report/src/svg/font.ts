import { createRequire } from 'node:module';
import { type Font, openSync } from 'fontkit';
import { fallbackGlyph } from './fallback-font.ts';
import type { TextStyle } from './typeface.ts';

const { resolve } = createRequire(import.meta.url);

export const FONT_FILES = {
  regular: resolve('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
  bold: resolve('@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf'),
};

const regular = openSync(FONT_FILES.regular) as Font;
const bold = openSync(FONT_FILES.bold) as Font;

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

export function isInFont(character: string): boolean {
  return regular.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}

/** The characters that a PNG or a PDF would show as boxes. */
export function missingCharacters(text: string): string[] {
  const visible = new Set(text.match(/[^\s\p{C}]/gu));
  return [...visible].filter((one) => !isInFont(one) && !fallbackGlyph(one));
}
