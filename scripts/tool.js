// Runs one of the TypeScript tools in this folder: node scripts/tool.js NAME [ARGUMENTS].
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const [name] = process.argv.splice(2, 1);
const outfile = join(root, 'node_modules/.cache/octs-tools', `${name}.mjs`);

await build({
  entryPoints: [join(root, 'scripts', name, 'main.ts')],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  external: [...Object.keys(dependencies), 'playwright-core'],
  logLevel: 'warning',
});
await import(pathToFileURL(outfile));
