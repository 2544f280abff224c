// Buttons and links that change the address.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { type Changes, change, hrefWith } from '../address.ts';

export function Toggle(props: { label: string; isOn: boolean; changes: Changes }): VNode {
  return (
    <button type="button" aria-pressed={props.isOn} onClick={() => change(props.changes)}>
      {props.label}
    </button>
  );
}

interface PagerProps {
  /** What is paged, for a screen reader. */
  readonly label: string;
  readonly text: string;
  readonly previous?: Changes | false;
  readonly next?: Changes | false;
}

export function Pager({ label, text, previous, next }: PagerProps): VNode {
  const link = (name: string, changes?: Changes | false): VNode => (
    <a class="button" href={changes ? hrefWith(changes) : undefined} aria-description={label}>
      {name}
    </a>
  );
  return (
    <div class="pager">
      <span>{text}</span>
      {(previous || next) && link('Previous', previous)}
      {(previous || next) && link('Next', next)}
    </div>
  );
}

/** For the parameter `page`, counted from 1. */
export function PagePager({ page, pages }: { page: number; pages: number }): VNode | null {
  const shown = Math.min(page, pages);
  return pages < 2 ? null : (
    <Pager
      label="Figures"
      text={`Page ${shown} of ${pages}`}
      previous={shown > 1 && { page: shown - 1, zoom: undefined }}
      next={shown < pages && { page: shown + 1, zoom: undefined }}
    />
  );
}

/** It stays open until Escape, or a click or the focus goes elsewhere. */
export function Menu(props: {
  summary: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}): VNode {
  const menu = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const element = menu.current as HTMLDetailsElement;
    const close = (event: Event): void => {
      const isEscape = (event as KeyboardEvent).key === 'Escape';
      const isOutside = event.type !== 'keydown' && !element.contains(event.target as Node);
      if (!element.open || !(isEscape || isOutside)) return;
      element.open = false;
      if (isEscape) element.querySelector('summary')?.focus();
    };
    const stopped = new AbortController();
    for (const type of ['pointerdown', 'focusin', 'keydown'])
      addEventListener(type, close, { signal: stopped.signal });
    // It opens towards the side that has room.
    element.addEventListener('toggle', () => {
      element.classList.toggle('flipped', element.getBoundingClientRect().left > innerWidth / 2);
    });
    return () => stopped.abort();
  }, []);
  return (
    <details class={`menu ${props.class ?? ''}`} ref={menu}>
      <summary class="button">{props.summary}</summary>
      <div class="items">{props.children}</div>
    </details>
  );
}
