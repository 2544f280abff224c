import { createRequire } from 'node:module';
import { type Font, openSync } from 'fontkit';
import { fallbackGlyph } from './fallback-font.ts';

const { resolve } = createRequire(import.meta.url);

export const FONT_FILES = {
  regular: resolve('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
  bold: resolve('@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf'),
};

export const regular = openSync(FONT_FILES.regular) as Font;
export const bold = openSync(FONT_FILES.bold) as Font;

export function isInFont(character: string): boolean {
  return regular.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}

/** The characters that a PNG or a PDF would show as boxes. */
export function missingCharacters(text: string): string[] {
  const visible = new Set(text.match(/[^\s\p{C}]/gu));
  return [...visible].filter((one) => !isInFont(one) && !fallbackGlyph(one));
}
