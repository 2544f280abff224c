import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { product } from '@octs/experiment';
import { escapeText } from '../svg/text.ts';

/**
 * One file that holds the dashboard's viewer and what it is to show. The data is in base64, so no
 * name can end its element. The policy lets the page load nothing.
 */
export async function interactivePage(title: string, data: object): Promise<string> {
  const [script, style] = await Promise.all(
    ['report.js', 'style.css'].map((name) =>
      readFile(join(product.root, 'dist/web', name), 'utf8'),
    ),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>${escapeText(title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<div id="app"></div>
<script id="data" type="application/gzip">${gzipSync(JSON.stringify(data)).toString('base64')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
