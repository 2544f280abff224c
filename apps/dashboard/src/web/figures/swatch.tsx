import { drawSwatch, type Level, type Series } from '@octs/report';
import type { VNode } from 'preact';
import { theme } from '../theme.ts';

const drawn = new Map<string, string>();

export function Swatch({ of }: { readonly of: Series | Level }): VNode {
  const key = JSON.stringify([theme.value, 'style' in of ? [of.style, of.shape] : of.dashed]);
  const svg = drawn.get(key) ?? drawSwatch(of, theme.value);
  drawn.set(key, svg);
  return <span class="swatch" aria-hidden="true" dangerouslySetInnerHTML={{ __html: svg }} />;
}
