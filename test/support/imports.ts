import { build } from 'esbuild';

/** Stands for an import whose target is known only when the program runs. */
export const COMPUTED = '(computed)';

/** What a TypeScript source imports, types included, and its code without comments. */
export async function readImports(source, file = '') {
  const specifiers = new Set();
  const collect = (bundler) =>
    bundler.onResolve({ filter: /./ }, ({ path }) => {
      specifiers.add(path);
      return { path, external: true };
    });
  const { outputFiles } = await build({
    absWorkingDir: import.meta.dirname,
    stdin: { contents: source, loader: file.endsWith('x') ? 'tsx' : 'ts' },
    bundle: true,
    write: false,
    format: 'esm',
    treeShaking: false,
    minifyWhitespace: true,
    logLevel: 'silent',
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    plugins: [{ name: 'collect', setup: collect }],
  });
  const code = outputFiles[0].text;
  if (/\bimport\((?!"[^"]*"[,)])/.test(code)) specifiers.add(COMPUTED);
  // The compiler drops imports of types, so those are read from the text.
  const types =
    /^(?:import|export) type\b[^;'"]*\bfrom ['"]([^'"]+)|\bimport\(['"]([^'"]+)['"]\)/gm;
  for (const [, declared, inline] of source.matchAll(types)) specifiers.add(declared ?? inline);
  return { specifiers: [...specifiers], code };
}
