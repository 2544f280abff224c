import { csvLines } from '@octs/analysis';
import { beyondPdfLatex, latexLines } from './latex-table.ts';
import { type Table, type TableFormat, wholeRows } from './table.ts';
import { markdownLines, terminalLines } from './text-tables.ts';

const FORMATTERS: Readonly<Record<TableFormat, (table: Table) => Iterable<string>>> = {
  table: terminalLines,
  json: jsonLines,
  csv: csvPieces,
  md: markdownLines,
  tex: latexLines,
};

const PIECE_LENGTH = 1 << 15;
const CSV_ROWS_A_PIECE = 500;

/** The whole text, with its last newline. JSON and CSV keep every digit; the others round. */
export function formatTable(table: Table, format: TableFormat): string {
  return [...tablePieces(table, format)].join('');
}

/** The same text, some lines at a time. Each piece is made when it is asked for. */
export function* tablePieces(table: Table, format: TableFormat): Generator<string> {
  let [lines, length]: [string[], number] = [[], 0];
  for (const line of FORMATTERS[format](table)) {
    lines.push(line);
    length += line.length;
    if (length < PIECE_LENGTH) continue;
    yield lines.join('');
    [lines, length] = [[], 0];
  }
  if (length > 0) yield lines.join('');
}

/** What a reader of the table in this format should know. */
export function formatNotes(table: Table, format: TableFormat | undefined): string[] {
  const beyond = format === 'tex' ? beyondPdfLatex(table) : [];
  if (beyond.length === 0) return [];
  return [
    `pdfLaTeX shows ${beyond.slice(0, 20).join(' ')} as code points. XeLaTeX and LuaLaTeX set them, given a font that has them.`,
  ];
}

/** An array, with a row on each line. */
function* jsonLines(table: Table): Generator<string> {
  const rows = wholeRows(table);
  yield rows.length === 0 ? '[' : '[\n';
  for (const [at, row] of rows.entries()) {
    yield `  ${JSON.stringify(row)}${at < rows.length - 1 ? ',' : ''}\n`;
  }
  yield ']\n';
}

function* csvPieces({ columns, rows }: Table): Generator<string> {
  const keys = columns.map(({ key }) => key);
  yield csvLines([keys]);
  for (let at = 0; at < rows.length; at += CSV_ROWS_A_PIECE) {
    yield csvLines(rows.slice(at, at + CSV_ROWS_A_PIECE).map((row) => keys.map((key) => row[key])));
  }
}
