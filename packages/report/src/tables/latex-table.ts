import type { Table } from './table.ts';
import { escapeColumn, paddedRows, textColumns } from './text-tables.ts';

const GREEK =
  'αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ' +
  'ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ' +
  'ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega';
const SYMBOLS =
  '≥geq ≤leq ≠neq ≈approx ±pm ×times ·cdot ∞infty √surd →rightarrow ←leftarrow †dagger ∈in ℓell';

const COMMANDS = new Map<string, string>([
  ...[...'&%$#_{}'].map((character) => [character, `\\${character}`] as const),
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  // At the start of a row, these two would be read as part of the \\ or the rule before it.
  ['[', '{[}'],
  ['*', '{*}'],
  ['−', '$-$'],
  ...`${GREEK} ${SYMBOLS}`.split(' ').map((word) => [word[0], `$\\${word.slice(1)}$`] as const),
  ...[...'⁰¹²³⁴⁵⁶⁷⁸⁹'].map((character, digit) => [character, `$^${digit}$`] as const),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((character, digit) => [character, `$_${digit}$`] as const),
]);

/** What pdfLaTeX sets in its default fonts: ASCII, most accented Latin letters, dashes and quotes. */
const KNOWN = /[ -~¡£§©°¿À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĀ-ăĆ-ďĒ-ėĚ-ğİıŁ-ńŇňŌ-ŕŘ-šŤťŪ-űŸ-ž–—‘’“”…]/u;

/** A `tabular` with the rules of the booktabs package. */
export function* latexLines(table: Table): Generator<string> {
  const columns = textColumns(table).map((column) =>
    escapeColumn(column, escapeLatex, (text) => `\\textbf{\\boldmath ${text}}`),
  );
  const lineOf = (row: readonly string[]): string => `${row.join(' & ')} \\\\\n`;
  const dividing = table.columns.filter(({ divides }) => divides);
  const isDivided = (at: number): boolean =>
    at > 0 && dividing.some(({ key }) => table.rows[at][key] !== table.rows[at - 1][key]);
  const rows = paddedRows(columns);
  yield `\\begin{tabular}{${columns.map(({ align }) => align[0]).join('')}}\n`;
  yield `\\toprule\n${lineOf(rows.next().value)}\\midrule\n`;
  let at = 0;
  for (const row of rows) yield (isDivided(at++) ? '\\midrule\n' : '') + lineOf(row);
  yield '\\bottomrule\n\\end{tabular}\n';
}

/** The characters of a table that only XeLaTeX and LuaLaTeX can set. */
export function beyondPdfLatex(table: Table): string[] {
  const texts = textColumns(table).flatMap(({ title, length, text }) => [
    title,
    ...new Set(Array.from({ length }, (_, row) => text(row))),
  ]);
  return [...new Set(texts.join('').normalize())].filter(
    (one) => !COMMANDS.has(one) && !KNOWN.test(one),
  );
}

export function escapeLatex(text: string): string {
  const escaped = [...text.normalize()].map(
    (one) => COMMANDS.get(one) ?? (KNOWN.test(one) ? one : foreign(one)),
  );
  return escaped.join('').replace(/^-(?=\d)/, () => '$-$');
}

/** pdfLaTeX would stop at the character, so it gets the code point. */
function foreign(character: string): string {
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return `{\\ifdefined\\Umathcode ${character}\\else[U+${code}]\\fi}`;
}
