import { counted, formatCount, total } from '@octs/core';
import type { VNode } from 'preact';
import type { Watched } from '../../api/schemas/farm.ts';
import { ActionButton } from '../farm/actions.tsx';
import { Loaded } from '../farm/loaded.tsx';
import { mayControl } from '../live/farm-state.ts';
import type { Output } from '../live/request.ts';
import { useAnswer } from '../live/use-answer.ts';
import { shownTime } from '../parts/numbers.ts';
import { runHref } from './selection.ts';
import type { View } from './view.ts';

const CAUSES = {
  error: 'an error',
  timeout: 'the time limit',
  memory: 'the memory limit',
  crash: 'a crash',
};

export const failures: View = {
  name: 'failures',
  title: 'Failures',
  badge: (experiments) => total(experiments.map(({ failed }) => failed)),
  Body: ({ experiments }) => (
    <>
      {experiments.map((status) => (
        <div key={status.name}>
          {experiments.length > 1 && <h2>{status.name}</h2>}
          {status.failed > 0 ? <Reasons status={status} /> : <p>No run has failed.</p>}
        </div>
      ))}
    </>
  ),
};

function Reasons({ status }: { readonly status: Watched }): VNode {
  return (
    <Loaded answer={useAnswer('GET /api/failures', { name: status.name })}>
      {({ reasons }) => (
        <>
          <p>
            {counted(total(reasons.map(({ count }) => count)), 'run')} failed, for{' '}
            {counted(reasons.length, 'reason')}.
          </p>
          {reasons.map((group) => (
            <Reason key={group.id} status={status} group={group} />
          ))}
        </>
      )}
    </Loaded>
  );
}

interface ReasonProps {
  readonly status: Watched;
  readonly group: Output<'GET /api/failures'>['reasons'][number];
}

function Reason({ status, group }: ReasonProps): VNode {
  const { id, cause, reason, count, variants, lastAt, cells, cellCount } = group;
  const label = count === 1 ? 'Retry this run' : `Retry these ${formatCount(count)}`;
  return (
    <article class="card">
      <div class="toolbar">
        <h3>
          {counted(count, 'run')} ended by {CAUSES[cause]}
        </h3>
        {mayControl.value && (
          <ActionButton status={status} action="retry" group={{ reason: id, label }} />
        )}
      </div>
      <pre>{reason}</pre>
      <p class="small">
        The latest, on {shownTime(lastAt)}.{variants > 1 && ' The others differ in details.'}
      </p>
      <details>
        <summary>In {counted(cellCount, 'cell')}</summary>
        <ul>
          {cells.map(({ cell, of, count, run }) => (
            <li key={cell}>
              <a href={runHref(run)}>{of}</a>: {counted(count, 'run')}
            </li>
          ))}
          {cellCount > cells.length && <li>and {formatCount(cellCount - cells.length)} more</li>}
        </ul>
      </details>
    </article>
  );
}
