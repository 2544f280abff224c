import { textWidth } from './text-width.ts';
import type { TextStyle } from './typeface.ts';

/** Sizes on the printed page, whatever the figure's width. */
export const TEXT = {
  title: { size: 10, bold: true },
  panelTitle: { size: 8, bold: true },
  label: { size: 8 },
  tick: { size: 7 },
  note: { size: 6.5 },
} as const satisfies Record<string, TextStyle>;

/** Wrapped text, ready to be placed. */
export interface Paragraph {
  readonly lines: readonly string[];
  readonly style: TextStyle;
  readonly width: number;
  readonly height: number;
}

export interface Placement {
  readonly x: number;
  /** The top of the first line. */
  readonly y: number;
  readonly fill: string;
  readonly anchor?: 'start' | 'middle';
}

const LEADING = 1.25;
/**
 * Where a line may break, from best to worst: between words but not in `d = 20`, inside a spec, a
 * path or a compound name, and anywhere. A piece is split further only if it fits no line.
 */
const BREAKS = [
  /(?<=[^=] )(?!= )|(?<=[:/]|,(?=\D))(?! )|(?<=\p{Script=Han})(?=\p{Script=Han})/u,
  /(?<=[ _.-])|(?<=\p{Ll})(?=\p{Lu})/u,
  /(?:)/u,
];

/** Breaks text into lines. Past `mostLines` it drops the middle, for labels differ at their ends. */
export function paragraph(text: string, style: TextStyle, width: number, mostLines = 3): Paragraph {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), style) <= width;
  const pieces = BREAKS.reduce(
    (parts, breaks) => parts.flatMap((part) => (fits(part) ? [part] : part.split(breaks))),
    [oneLine(text)],
  );
  let lines: string[] = [];
  for (const piece of pieces.filter(Boolean)) {
    if (lines.length > 0 && fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  if (lines.length > mostLines) {
    const tail = [...lines.slice(-2).join('')];
    while (tail.length > 0 && !fits(`…${tail.join('')}`)) tail.shift();
    lines = [...lines.slice(0, mostLines - 1), `…${tail.join('')}`];
  }
  lines = lines.map((line) => line.trim());
  return {
    lines,
    style,
    width: Math.max(0, ...lines.map((line) => textWidth(line, style))),
    height: lines.length * style.size * LEADING,
  };
}

export function drawParagraph({ lines, style }: Paragraph, at: Placement): string {
  const weight = style.bold ? ' font-weight="bold"' : '';
  const look = `font-size="${style.size}"${weight} fill="${at.fill}" text-anchor="${at.anchor ?? 'start'}"`;
  return lines
    .map((line, i) => {
      const baseline = at.y + style.size * (i * LEADING + 0.95);
      return `<text x="${round(at.x)}" y="${round(baseline)}" ${look}>${escapeText(line)}</text>`;
    })
    .join('');
}

export function escapeText(text: string): string {
  return oneLine(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function round(length: number): number {
  return Math.round(length * 100) / 100;
}

/** XML has no way to write most control characters, nor half a surrogate pair. */
function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ').trim();
}
