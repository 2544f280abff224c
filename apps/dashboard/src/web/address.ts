// All that a page shows follows from its address. A report's file keeps its parameters after the `#`.

import { type Signal, signal } from '@preact/signals';
import { PAGE_PATHS } from './page-paths.ts';

type Value = string | number | boolean | undefined | readonly string[];
export type Changes = Readonly<Record<string, Value>>;

const isFile = document.getElementById('data') !== null;

function read(): { path: string; params: URLSearchParams } {
  const params = new URLSearchParams(isFile ? location.hash.slice(1) : location.search);
  return { path: location.pathname, params };
}

export const address: Signal<ReturnType<typeof read>> = signal(read());

export function param(name: string): string | undefined {
  return address.value.params.get(name) || undefined;
}

export function params(name: string): string[] {
  return address.value.params.getAll(name).filter(Boolean);
}

export function flagParam(name: string): boolean | undefined {
  const text = param(name);
  return text === undefined ? undefined : text === 'true';
}

/** A whole number from `least`, which is also its default. */
export function countParam(name: string, least: number): number {
  return Math.max(least, Math.floor(Number(param(name))) || least);
}

function queryOf(changes: Changes, from?: URLSearchParams): URLSearchParams {
  const query = new URLSearchParams(from);
  for (const [key, values] of Object.entries(changes)) {
    query.delete(key);
    for (const value of [values ?? []].flat()) if (value !== '') query.append(key, String(value));
  }
  return query;
}

/** An address with only these parameters. */
export function hrefTo(path: string, values: Changes = {}): string {
  return `${path}?${queryOf(values)}`.replace(/\?$/, '');
}

/** The present address with some parameters changed, or without those that are undefined. */
export function hrefWith(changes: Changes, path: string = address.value.path): string {
  const query = queryOf(changes, address.value.params);
  return isFile ? `#${query}` : `${path}?${query}`.replace(/\?$/, '');
}

/** Changes what is shown, and leaves the page where it is scrolled to. */
export function change(changes: Changes): void {
  history.pushState(null, '', hrefWith(changes));
  address.value = read();
}

/** Goes to an address, and brings what it shows into view: a new page's top, or else `results`. */
export function go(href: string, results?: Element | null): void {
  const pageOf = (): string =>
    `${address.value.path} ${param('name')} ${param('cell')} ${param('id')}`;
  const before = pageOf();
  history.pushState(null, '', href);
  address.value = read();
  if (pageOf() === before) requestAnimationFrame(() => reveal(results));
  else {
    scrollTo(0, 0);
    document.querySelector('main')?.focus({ preventScroll: true });
  }
}

function reveal(results?: Element | null): void {
  const top = results?.getBoundingClientRect().top ?? 0;
  if (top < 0 || top > innerHeight / 3) results?.scrollIntoView();
}

/** Makes links within the site change the page without loading it. A link's results are its nearest `data-results`. */
export function followLinks(): void {
  addEventListener('popstate', () => {
    address.value = read();
  });
  addEventListener('click', (event) => {
    const link = (event.target as Element).closest('a');
    const { button, ctrlKey, metaKey, shiftKey, altKey, defaultPrevented } = event;
    if (!link || button > 0 || ctrlKey || metaKey || shiftKey || altKey || defaultPrevented) return;
    const href = link.getAttribute('href') ?? '';
    const isOurs = isFile
      ? href.startsWith('#')
      : PAGE_PATHS.some((path) => path === href.split('?')[0]);
    if (!isOurs) return;
    event.preventDefault();
    go(href, link.closest('[data-results]'));
  });
}
