import { type Frame, isDrawable, type Range } from '@octs/report';
import type { TargetedPointerEvent, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { go } from '../address.ts';
import {
  nearestReading,
  type Place,
  type Reading,
  readingsAt,
  stepFrom,
  valuesAt,
} from './readings.ts';
import { Readout, readingText } from './readout.tsx';
import { PIXELS } from './view.ts';

/** In points. A shorter drag is a click, and a flatter one keeps the other axis. */
const LEAST_DRAG = 6;
const REACH = 14;
const DOUBLE_CLICK_MS = 500;

/** The address of a cell, or of one of its runs. */
export type LinkTo = (cell: string, seed?: number) => string;

interface Props {
  readonly layout: Frame['layout'];
  readonly label: string;
  /** The id of the text that explains the keys. */
  readonly help?: string;
  readonly linkTo?: LinkTo;
  readonly isZoomed: boolean;
  /** With no ranges, it zooms out. */
  readonly onZoom: (ranges?: { x: Range; y: Range }) => void;
}

interface Cursor extends Place {
  /** Set by the keys: the place of the chosen reading, which may be level with others. */
  readonly row?: number;
}

const pixels = (points: number): string => `${points * PIXELS}px`;

/** Lies over a panel's frame, and hears the pointer and the keys. It outlasts every drawing. */
export function Overlay({ layout, label, help, linkTo, isZoomed, onZoom }: Props): VNode {
  const { left, top, width, height, panel } = layout;
  const [cursor, setCursor] = useState<Cursor>();
  const [start, setStart] = useState<Place>();
  const touched = useRef<string>(undefined);
  const opening = useRef<number>(undefined);
  const stay = (): void => clearTimeout(opening.current);
  useEffect(() => stay, []);

  function pick(at?: Cursor): { readings: Reading[]; chosen?: Reading; href?: string } {
    const readings = at ? readingsAt(layout, at.x) : [];
    const row = Math.min(at?.row ?? -1, readings.length - 1);
    const chosen = at && (readings[row] ?? nearestReading(readings, at.y));
    const cell = chosen?.point.cell ?? chosen?.series.cell;
    const isNear = at && chosen && (row >= 0 || Math.abs(chosen.y - at.y) < REACH);
    return {
      readings,
      chosen,
      href: isNear && cell ? linkTo?.(cell, chosen.series.seed) : undefined,
    };
  }
  const { readings, chosen, href } = pick(cursor);

  function boxTo(end: Place): [Place, Place] | undefined {
    const [isWide, isTall] = (['x', 'y'] as const).map(
      (side) => start && Math.abs(end[side] - start[side]) >= LEAST_DRAG,
    );
    if (!start || !(isWide || isTall)) return undefined;
    const xs = isWide ? [start.x, end.x] : [0, width];
    const ys = isTall ? [start.y, end.y] : [0, height];
    return [
      { x: Math.min(...xs), y: Math.min(...ys) },
      { x: Math.max(...xs), y: Math.max(...ys) },
    ];
  }

  function zoomTo(corners: readonly Place[]): void {
    const [a, b] = corners.map((corner) => valuesAt(layout, corner));
    const [x, y]: Range[] = [
      [a.x, b.x],
      [b.y, a.y],
    ];
    if (isDrawable(x) && isDrawable(y)) onZoom({ x, y });
  }

  function placeOf({ currentTarget, clientX, clientY }: TargetedPointerEvent<HTMLElement>): Place {
    const frame = currentTarget.getBoundingClientRect();
    const within = (offset: number, size: number): number =>
      Math.min(size, Math.max(0, offset / PIXELS));
    return { x: within(clientX - frame.left, width), y: within(clientY - frame.top, height) };
  }

  function onPointerUp(event: TargetedPointerEvent<HTMLElement>): void {
    if (!start) return;
    const end = placeOf(event);
    const [box, target] = [boxTo(end), pick(end).href];
    setStart(undefined);
    // A finger cannot hover, so its first tap shows the values.
    const isSure = event.pointerType !== 'touch' || touched.current === target;
    touched.current = target;
    // In a zoomed panel, the click may be the first of two that zoom out.
    const wait = isZoomed ? DOUBLE_CLICK_MS : 0;
    if (box) zoomTo(box);
    else if (target && isSure) opening.current = window.setTimeout(() => go(target), wait);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const at = { x: chosen?.x ?? width, y: 0, row: chosen ? readings.indexOf(chosen) : 0 };
    const centre = chosen ?? { x: width / 2, y: height / 2 };
    const keys: Record<string, () => void> = {
      ArrowLeft: () => setCursor({ ...at, x: cursor ? stepFrom(layout, at.x, -1) : at.x }),
      ArrowRight: () => setCursor({ ...at, x: stepFrom(layout, at.x, 1) }),
      ArrowUp: () => setCursor({ ...at, row: Math.max(0, at.row - 1) }),
      ArrowDown: () => setCursor({ ...at, row: cursor ? at.row + 1 : 0 }),
      Enter: () => href && go(href),
      Escape: () => setCursor(undefined),
      '+': () =>
        zoomTo([
          { x: centre.x / 2, y: centre.y / 2 },
          { x: (centre.x + width) / 2, y: (centre.y + height) / 2 },
        ]),
      '-': () => onZoom(),
    };
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  }

  const box = cursor && boxTo(cursor);
  const isInside = chosen && chosen.y >= 0 && chosen.y <= height;
  return (
    <div
      class={href && !box ? 'overlay linked' : 'overlay'}
      style={{ left: pixels(left), top: pixels(top), width: pixels(width), height: pixels(height) }}
      role="application"
      aria-label={label}
      aria-describedby={help}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys read the panel.
      tabIndex={0}
      onPointerDown={(event) => {
        if (event.button > 0) return;
        stay();
        event.currentTarget.setPointerCapture(event.pointerId);
        setStart(placeOf(event));
        setCursor(placeOf(event));
      }}
      onPointerMove={(event) => setCursor(placeOf(event))}
      onPointerUp={onPointerUp}
      onPointerCancel={() => setStart(undefined)}
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && setCursor(undefined)}
      onBlur={() => setCursor(undefined)}
      onDblClick={() => {
        if (isZoomed) stay();
        onZoom();
      }}
      onKeyDown={onKeyDown}
    >
      {box && (
        <div
          class="box"
          style={{
            left: pixels(box[0].x),
            top: pixels(box[0].y),
            width: pixels(box[1].x - box[0].x),
            height: pixels(box[1].y - box[0].y),
          }}
        />
      )}
      {chosen && !box && chosen.x > -1 && chosen.x < width + 1 && (
        <>
          <div class="rule" style={{ left: pixels(chosen.x) }} />
          {isInside && (
            <div class="ring" style={{ left: pixels(chosen.x), top: pixels(chosen.y) }} />
          )}
          <div class={chosen.x > width / 2 ? 'readout left' : 'readout right'}>
            <Readout
              panel={panel}
              readings={readings}
              chosen={chosen}
              hint={
                href && `Click to open the ${chosen.series.seed === undefined ? 'cell' : 'run'}`
              }
            />
          </div>
        </>
      )}
      <span class="unseen" aria-live="polite">
        {chosen && cursor?.row !== undefined && readingText(panel, chosen)}
      </span>
    </div>
  );
}
