import { frameOf } from '@octs/report';
import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** In pixels. It is 0 until the element is laid out. */
export function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observed = element.current as HTMLElement;
    const measure = (): void => setWidth(observed.clientWidth);
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    measure();
    observer.observe(observed);
    return () => observer.disconnect();
  }, [element]);
  return width;
}

const waiting = new Set<() => void>();
let isDrawing = false;

/** One drawing at a time, so that clicks and keys are heard in between. */
function drawNext(): void {
  const [next] = waiting;
  isDrawing = next !== undefined;
  if (!next) return;
  waiting.delete(next);
  setTimeout(drawNext);
  next();
}

/** Fills an element with an SVG of the report's renderer, which escapes all text. */
export function useDrawing(
  element: RefObject<HTMLElement | null>,
  draw: (() => string) | undefined,
): void {
  useLayoutEffect(() => {
    if (!draw) return undefined;
    const task = (): void => {
      if (element.current) element.current.innerHTML = draw();
    };
    waiting.add(task);
    if (!isDrawing) drawNext();
    return () => void waiting.delete(task);
  }, [element, draw]);
}

/** The first drawing takes several times as long as any other, so one is made while the data loads. */
export function warmUp(): void {
  const points = [1, 2].map((x) => ({ x, y: x, low: 0, high: x }));
  const series = [{ label: '', style: { colour: 'ink', marker: 'circle' } as const, points }];
  setTimeout(() => frameOf({ x: { title: 'x' }, y: { title: 'y' }, series }, 300).draw('light'));
}
