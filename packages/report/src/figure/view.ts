// How a reader has adjusted a figure. A page and its download both apply it, so they agree.

import { formatList, InputError, quote } from '@octs/core';
import type { Axis, Figure, Panel, Range } from './figure.ts';

/** Adjusts figures that are already computed. */
export interface FigureView {
  /** Entries of the legend to leave out. */
  readonly hide?: readonly string[];
  /** Each makes an axis logarithmic, or with `false` linear. */
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** Shows all values of the vertical axis. */
  readonly fullRange?: boolean;
  /** Each is `LEFT,RIGHT,BOTTOM,TOP,TITLE`, for the panel of that title. */
  readonly zoom?: readonly string[];
}

export interface Zoom {
  /** Its title. */
  readonly panel: string;
  readonly x: Range;
  readonly y: Range;
}

export const AXIS_IS_CUT = 'The vertical axis is cut.';
/** Beside its ends, a narrower range would have more digits than its labels. */
const NARROWEST = 1e-9;
const LARGEST = 1e300;

export function formatZoom({ panel, x, y }: Zoom): string {
  const rounded = ([low, high]: Range): number[] => {
    const digits = 4 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low)));
    return [low, high].map((end) => Number(end.toPrecision(Math.min(15, Math.max(4, digits)))));
  };
  return [...rounded(x), ...rounded(y), panel].join();
}

export function isDrawable([low, high]: Range): boolean {
  const size = Math.max(-low, high);
  return size < LARGEST && high - low > Math.max(NARROWEST * size, 1 / LARGEST);
}

function zoomIn(text: string): Zoom | undefined {
  const parts = text.split(',');
  const [left, right, bottom, top] = parts.map(Number);
  const zoom: Zoom = { panel: parts.slice(4).join(), x: [left, right], y: [bottom, top] };
  return isDrawable(zoom.x) && isDrawable(zoom.y) ? zoom : undefined;
}

export function checkZoom(text: string): string {
  if (zoomIn(text)) return text;
  throw new InputError(`${quote(text)} is no zoom. Give LEFT,RIGHT,BOTTOM,TOP,TITLE.`);
}

/** The entry of `zoom` that applies to a panel. */
export function zoomOf({ title = '' }: Panel, { zoom = [] }: FigureView): string | undefined {
  return zoom.findLast((text) => zoomIn(text)?.panel === title);
}

/** Its caption says what was left out. */
export function viewed(figure: Figure, view: FigureView): Figure {
  const labels = new Set(figure.panels.flatMap(({ series }) => series.map(({ label }) => label)));
  const hidden = (view.hide ?? []).filter((label) => labels.has(label));
  const own = view.fullRange ? figure.caption?.replace(` ${AXIS_IS_CUT}`, '') : figure.caption;
  const caption = [own, hidden.length > 0 && `Hidden: ${formatList(hidden)}.`].filter(Boolean);
  return {
    ...figure,
    caption: caption.join(' '),
    panels: figure.panels.map((panel) => viewedPanel(panel, view)),
  };
}

export function viewedPanel(panel: Panel, view: FigureView): Panel {
  const { hide = [], logX, logY, fullRange } = view;
  const series = panel.series.filter(({ label }) => !hide.includes(label));
  const values = series.flatMap(({ points }) => points.map(({ y }) => y));
  const notes: string[] = [];

  let x = panel.x;
  const canBeLog = !x.categories && series.every(({ points }) => points.every((at) => at.x > 0));
  if (logX !== undefined && logX !== Boolean(x.log) && canBeLog)
    x = { ...x, log: logX, range: undefined };

  let y: Axis = fullRange ? { ...panel.y, range: undefined } : panel.y;
  if (logY === false && y.log) y = { ...y, log: false, zero: undefined, range: undefined };
  else if (logY && !y.log) {
    if (y.range && y.range[0] > 0) y = { ...y, log: true, zero: false };
    else if (values.some((value) => value < 0)) notes.push('Linear axis: some values are below 0');
    else y = { ...y, log: true, zero: values.includes(0), range: undefined };
  }

  const zoom = zoomIn(zoomOf(panel, view) ?? '');
  const fits = (axis: Axis, [low]: Range): boolean => !axis.log || low > 0;
  if (zoom && fits(x, zoom.x) && fits(y, zoom.y)) {
    [x, y] = [
      { ...x, range: zoom.x },
      { ...y, range: zoom.y, zero: false },
    ];
    notes.push('Zoomed in');
  }
  const outdated = y.range === panel.y.range ? [] : (panel.rangeNotes ?? []);
  const kept = (panel.notes ?? []).filter((note) => !outdated.includes(note));
  return { ...panel, x, y, series, notes: [...kept, ...notes] };
}
