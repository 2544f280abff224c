// Builds dist/web: the dashboard's pages, and the viewer that a report's html file carries.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './inlined-packages.js';

/** The packages that run in the browser. */
const BUNDLED = /^(@octs\/|@observablehq\/plot$|@preact\/|preact\b|string-width$)/;

/** A workspace's index names files for Node too. The pages use none of them, so they drop out. */
const leaveOutTheRest = {
  name: 'leave-out-the-rest',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) => {
      const isKept =
        kind === 'entry-point' || importer.includes('node_modules') || BUNDLED.test(path);
      return isKept ? undefined : { path, external: true };
    }),
};

export async function buildPages(root) {
  const [source, out] = [join(root, 'apps/dashboard/src/web'), join(root, 'dist/web')];
  const { outputFiles, metafile } = await build({
    absWorkingDir: source,
    entryPoints: {
      main: './main.tsx',
      report: './report/main.tsx',
      relay: './live/relay.ts',
      style: './style/style.css',
      index: './index.html',
    },
    outdir: out,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.html': 'copy' },
    plugins: [leaveOutTheRest],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  mkdirSync(out, { recursive: true });
  for (const [path, { inputs, imports }] of Object.entries(metafile.outputs)) {
    if (imports.length > 0)
      throw new Error(`${path} needs ${imports[0].path}, which a browser lacks.`);
    const { text } = outputFiles.find((file) => basename(file.path) === basename(path));
    const licences = licencesOf(Object.keys(inputs).map((file) => resolve(source, file))).trim();
    const notice = licences && `/*\n${licences.replaceAll('*/', '* /')}\n*/\n`;
    writeFileSync(join(out, basename(path)), text + notice);
  }
}
