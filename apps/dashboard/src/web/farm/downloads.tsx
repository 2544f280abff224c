import type { VNode } from 'preact';
import { isStoreAway } from '../live/farm-state.ts';
import { request } from '../live/request.ts';
import { Menu } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import { tell } from './messages.tsx';

const FORMATS = {
  figure: ['svg', 'png', 'pdf', 'csv'],
  table: ['csv', 'json', 'md', 'tex'],
} as const;

interface Props<Kind extends keyof typeof FORMATS> {
  readonly of: Kind;
  readonly urlFor: (format: (typeof FORMATS)[Kind][number]) => string;
}

export function Downloads<Kind extends keyof typeof FORMATS>({ of, urlFor }: Props<Kind>): VNode {
  return (
    <Menu summary={`Download ${of}`} class="downloads">
      {isStoreAway.value ? (
        <p class="small">Not during the outage.</p>
      ) : (
        FORMATS[of].map((format) => (
          <a
            key={format}
            href={urlFor(format)}
            onClick={(event) => {
              event.preventDefault();
              event.currentTarget.closest('details')?.removeAttribute('open');
              void download(urlFor(format));
            }}
          >
            {format.toUpperCase()}
          </a>
        ))
      )}
    </Menu>
  );
}

/** A plain link would save an error as if it were the file. */
async function download(url: string): Promise<void> {
  tell('Preparing the file…');
  try {
    const response = await request(url);
    const name =
      /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'download';
    saveFile(name, await response.blob());
    tell(`Downloaded ${name}.`);
  } catch (error) {
    tell(`Could not download it. ${(error as Error).message}`, true);
  }
}
