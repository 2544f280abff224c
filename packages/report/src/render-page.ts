import type { Page, Section } from './section.ts';
import { renderSvg } from './svg/render-svg.ts';
import { escapeText } from './svg/text.ts';
import type { Table } from './tables/table.ts';
import { escapeColumn, type TextColumn, textColumns } from './tables/text-tables.ts';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 64rem; margin: 2rem auto; padding: 0 1rem }
section { margin-top: 3rem; overflow-x: auto }
nav { columns: 20rem } nav a { display: block } a { color: #0066a8 }
svg { width: 100%; height: auto }
table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #e3e3e3; vertical-align: top }
th { border-bottom-color: #1a1a1a } .left { text-align: left } .right { text-align: right }
summary { cursor: pointer; margin: 1rem 0 }`;

/** One file that needs no other: its figures and style are inline, and it has no script. */
export function renderPage({ title, notes, sections }: Page): string {
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `<title>${escapeText(title)}</title><style>${STYLE}</style></head><body>`,
    `<h1>${escapeText(title)}</h1>${paragraphs(notes)}`,
    `<nav>${sections.map((one) => `<a href="#${one.id}">${escapeText(one.title)}</a>`).join('')}</nav>`,
    ...sections.map(renderSection),
    '</body></html>\n',
  ].join('\n');
}

function renderSection({ id, title, notes = [], figure, table, details }: Section): string {
  return [
    `<section id="${id}"><h2>${escapeText(title)}</h2>`,
    paragraphs(notes),
    figure && renderSvg({ ...figure, title: undefined }),
    table && htmlTable(table),
    details && `<details><summary>Details</summary>${htmlTable(details)}</details>`,
    '</section>',
  ].join('');
}

function paragraphs(texts: readonly string[]): string {
  return texts.map((text) => `<p>${escapeText(text)}</p>`).join('');
}

function htmlTable(table: Table): string {
  const columns = textColumns(table).map((column) => escapeColumn(column, escapeText));
  const row = (tag: string, textOf: (column: TextColumn) => string): string =>
    `<tr>${columns.map((column) => `<${tag} class="${column.align}">${textOf(column)}</${tag}>`).join('')}</tr>`;
  const body = table.rows.map((_, i) => row('td', ({ text }) => text(i)));
  return `<table><thead>${row('th', ({ title }) => title)}</thead><tbody>${body.join('\n')}</tbody></table>`;
}
