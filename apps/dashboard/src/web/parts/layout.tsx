import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { type Changes, hrefWith } from '../address.ts';
import { switchTheme, theme } from '../theme.ts';

/** What every page has around it, in the dashboard and in a report's file. */
export function Layout(props: {
  links?: ComponentChildren;
  banner?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <>
      <header>
        <button type="button" class="skip" onClick={() => document.querySelector('main')?.focus()}>
          Skip to the content
        </button>
        <strong>octs-farm</strong>
        {props.links}
        <button type="button" class="theme" onClick={switchTheme}>
          {theme.value === 'dark' ? 'Light theme' : 'Dark theme'}
        </button>
      </header>
      {props.banner}
      <main tabIndex={-1}>{props.children}</main>
    </>
  );
}

export function Title({ text }: { readonly text: string }): VNode {
  useEffect(() => {
    document.title = `${text} · octs-farm`;
  }, [text]);
  return <h1>{text}</h1>;
}

/** What belongs to the results on screen, and goes when others are chosen. */
export const OTHER_RESULTS: Changes = { page: undefined, offset: undefined, zoom: undefined };

export interface Tab {
  readonly name: string;
  readonly title: string;
  readonly badge?: string;
}

/** Links that set the parameter `analysis`. The first tab needs none. */
export function Tabs({ tabs, current }: { tabs: readonly Tab[]; current: string }): VNode {
  const row = useRef<HTMLElement>(null);
  // In a narrow window the row scrolls.
  useEffect(() => {
    const [all, own] = [row.current, row.current?.querySelector<HTMLElement>('[aria-current]')];
    if (all && own) all.scrollLeft = own.offsetLeft - all.clientWidth / 3;
  }, [current, tabs.length]);
  return (
    <nav class="tabs" aria-label="Views" ref={row}>
      {tabs.map(({ name, title, badge }, at) => (
        <a
          key={name}
          href={hrefWith({
            ...OTHER_RESULTS,
            sort: undefined,
            analysis: at > 0 ? name : undefined,
          })}
          aria-current={name === current ? 'page' : undefined}
        >
          {title}
          {badge && <span class="badge bad">{badge}</span>}
        </a>
      ))}
    </nav>
  );
}
