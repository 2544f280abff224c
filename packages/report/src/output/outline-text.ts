import { fallbackGlyph } from '../svg/fallback-font.ts';
import { isInFont } from '../svg/font.ts';
import { escapeText, round } from '../svg/text.ts';
import { textWidth } from '../svg/text-width.ts';

/** A line as `drawParagraph` writes it. Users' text is in no other element. */
const LINE =
  /<text x="([^"]*)" y="([^"]*)" (font-size="([^"]*)"( font-weight="bold")? fill="([^"]*)") text-anchor="(\w+)">([^<]*)<\/text>/g;

/**
 * The SVG with outlines for the characters that only the fallback font has. PNG and PDF are drawn
 * from it, for their libraries cannot load that font.
 */
export function withOutlines(svg: string): string {
  return svg.replace(LINE, (line, left, y, look, size, weight, fill, anchor, escaped: string) => {
    const text = escaped.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
    if ([...text].every(isInFont)) return line;
    const style = { size: Number(size), bold: weight !== undefined };
    let x = Number(left) - (anchor === 'middle' ? textWidth(text, style) / 2 : 0);
    let run = '';
    const parts: string[] = [];
    const endRun = (): void => {
      const start = x + textWidth(run.slice(0, run.length - run.trimStart().length), style);
      if (run.trim())
        parts.push(`<text x="${round(start)}" y="${y}" ${look}>${escapeText(run)}</text>`);
      x += textWidth(run, style);
      run = '';
    };
    for (const character of text) {
      const found = isInFont(character) ? undefined : fallbackGlyph(character, style.bold);
      if (!found) {
        run += character;
        continue;
      }
      endRun();
      const scale = style.size / found.unitsPerEm;
      // The layout gave it a full em.
      const inset = (style.size - scale * found.glyph.advanceWidth) / 2;
      const place = `translate(${round(x + inset)} ${y}) scale(${scale} ${-scale})`;
      parts.push(`<path transform="${place}" fill="${fill}" d="${found.glyph.path.toSVG()}"/>`);
      x += textWidth(character, style);
    }
    endRun();
    return parts.join('');
  });
}
