// The packages that the command carries in its own bundle. Node takes longer to find and open their
// hundreds of files than to run them, and a command pays for that at every start.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Not those that read files of their own or start threads, such as fontkit, pino and piscina. */
const INLINED = [
  '@observablehq/plot',
  '@sinclair/typebox',
  'bullmq',
  'commander',
  'csv-parse',
  'csv-stringify',
  'ioredis',
  'linkedom',
  'mongodb',
  'string-width',
  'yaml',
  'yauzl',
];

/** The folder of the installed package that holds a file, if any does. */
const folderOf = (file) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function needs({ dependencies, peerDependencies, peerDependenciesMeta }, name) {
  const isOptional = peerDependenciesMeta?.[name]?.optional;
  return name in { ...dependencies, ...(!isOptional && peerDependencies) };
}

/**
 * Rolldown's `external` for a bundle with these packages inside. What they only use if it is
 * installed, such as `kerberos`, stays outside, so that a user can still add it.
 */
export function externalButInlined(isDependency) {
  return (id, importer = '', isResolved = false) => {
    const name = /^(?:@[^/]+\/)?\w[^/]*/.exec(id)?.[0];
    if (isResolved || !name || INLINED.includes(name)) return false;
    if (isDependency(id)) return true;
    const folder = importer.includes('node_modules') && folderOf(importer);
    return Boolean(folder) && !needs(manifestIn(folder), name);
  };
}

/**
 * Rolldown wraps each CommonJS file in an arrow function, which V8 parses twice: once to skip it, and
 * again to run it. A `function` in parentheses is compiled the first time.
 */
export const compileModulesAtOnce = {
  name: 'compile-modules-at-once',
  renderChunk: (code) =>
    code.replace(/(__commonJSMin\(\()(\(exports[^)]*\)) => \{/g, '$1function$2 {'),
};

/** The licence of each package that holds one of these files. */
export function licencesOf(bundled) {
  const folders = new Set(bundled.map(folderOf));
  const notices = [...folders].filter(Boolean).map((folder) => {
    const { name, version, license } = manifestIn(folder);
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`# ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return `${notices.sort().join('\n\n')}\n`;
}
