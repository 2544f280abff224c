import type { SourceMapPayload } from 'node:module';
import { posix } from 'node:path';
import { unescape as decodeUrl } from 'node:querystring';
import { READ_BY_NAME } from './read-by-name.ts';

/** The form that the bundler gives a file's name in such a call. */
const LOCATED = /octsPlace\("((?:[^"\\]|\\.)*)"\)\.file/g;

/** The source map at the end of a bundle, with its sources as paths and not as URLs. */
export function mapOf(bundle: Uint8Array): SourceMapPayload {
  const text = new TextDecoder().decode(bundle);
  const encoded = text.slice(text.lastIndexOf('base64,') + 'base64,'.length);
  const map: SourceMapPayload = JSON.parse(Buffer.from(encoded, 'base64').toString());
  return { ...map, sources: map.sources.map((url) => decodeUrl(url)) };
}

/** The text of a user's own files in a bundle, by their paths from the module's folder. */
export function bundledSources(bundle: Uint8Array): Array<[path: string, text: string]> {
  const { sources, sourcesContent } = mapOf(bundle);
  return sources.flatMap((path, i): Array<[string, string]> => {
    const text = sourcesContent[i];
    return typeof text === 'string' && !path.includes('node_modules/') ? [[path, text]] : [];
  });
}

/** A source without what bundling changes in it, so that a stored one compares with one on disk. */
export function comparableSource(text: string): string {
  return text
    .replace(/^\uFEFF/, '')
    .replace(/^#!/, '//')
    .replace(LOCATED, '"$1"')
    .replace(READ_BY_NAME, (_call, read, _quote, name) => `${read}(${posix.basename(name)}`);
}
