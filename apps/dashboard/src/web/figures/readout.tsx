import { counted } from '@octs/core';
import type { Panel } from '@octs/report';
import type { VNode } from 'preact';
import { shownNumber } from '../parts/numbers.ts';
import type { Reading } from './readings.ts';
import { Swatch } from './swatch.tsx';

const MOST_LISTED = 15;

interface Props {
  readonly panel: Panel;
  readonly readings: readonly Reading[];
  readonly chosen: Reading;
  /** What a click does. */
  readonly hint?: string;
}

function placeText({ x }: Panel, { point }: Reading): string {
  return `${x.title}: ${x.categories?.[point.x] ?? shownNumber(point.x)}`;
}

function nameOf({ series: { label, seed } }: Reading): string {
  return seed === undefined ? label : `${label}, seed ${seed}`;
}

/** One reading, for a screen reader. */
export function readingText(panel: Panel, reading: Reading): string {
  return `${placeText(panel, reading)}. ${nameOf(reading)}: ${shownNumber(reading.point.y)}`;
}

/** The values under the pointer. Of many, it lists those around the chosen one. */
export function Readout({ panel, readings, chosen, hint }: Props): VNode {
  const middle = readings.indexOf(chosen) - Math.floor(MOST_LISTED / 2);
  const first = Math.max(0, Math.min(middle, readings.length - MOST_LISTED));
  const { low, high, infeasible } = chosen.point;
  const { runs = 0 } = chosen.series;
  const facts = [
    runs > 1 && counted(runs, 'run'),
    low !== undefined && high !== undefined && `band ${shownNumber(low)} to ${shownNumber(high)}`,
    infeasible && `${shownNumber(infeasible)} infeasible`,
  ].filter(Boolean);
  return (
    <>
      <p>{placeText(panel, chosen)}</p>
      <ul>
        {readings.slice(first, first + MOST_LISTED).map((reading) => (
          <li key={nameOf(reading)} class={reading === chosen ? 'chosen' : undefined}>
            <Swatch of={reading.series} />
            <span class="name">{nameOf(reading)}</span>
            <span>{shownNumber(reading.point.y)}</span>
          </li>
        ))}
      </ul>
      {facts.length > 0 && <p>{`${nameOf(chosen)}: ${facts.join(', ')}`}</p>}
      {hint && <p>{hint}</p>}
    </>
  );
}
