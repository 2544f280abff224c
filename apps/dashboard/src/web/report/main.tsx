// The viewer in a report's html file. It has its data with it, and asks no server.

import type { ReportPage } from '@octs/library';
import { render } from 'preact';
import { followLinks } from '../address.ts';
import { Report } from './report.tsx';

async function unpack(base64: string): Promise<ReportPage> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Response(json).json();
}

const page = await unpack(document.getElementById('data')?.textContent ?? '');
followLinks();
render(<Report page={page} />, document.getElementById('app') as HTMLElement);
