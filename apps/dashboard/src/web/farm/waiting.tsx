import { formatCount } from '@octs/core';
import type { Status } from '@octs/library';
import type { VNode } from 'preact';
import { hrefTo } from '../address.ts';
import { waitingReasons } from './progress.tsx';

const MOST_LISTED = 50;

export function Waiting({
  experiments,
}: {
  readonly experiments: readonly Status[];
}): VNode | null {
  const waiting = experiments
    .map((status) => ({ name: status.name, reasons: waitingReasons(status) }))
    .filter(({ reasons }) => reasons.length > 0);
  return waiting.length === 0 ? null : (
    <>
      <h2>Why runs wait</h2>
      <ul>
        {waiting.slice(0, MOST_LISTED).map(({ name, reasons }) => (
          <li key={name}>
            <a href={hrefTo('/experiment', { name })}>{name}</a>: {reasons.join('; ')}.
          </li>
        ))}
        {waiting.length > MOST_LISTED && (
          <li>and {formatCount(waiting.length - MOST_LISTED)} more</li>
        )}
      </ul>
    </>
  );
}
