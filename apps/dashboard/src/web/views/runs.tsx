import { formatCount, formatPercent, NO_BUDGET } from '@octs/core';
import type { VNode } from 'preact';
import type { Watched } from '../../api/schemas/farm.ts';
import { countParam, param } from '../address.ts';
import type { Choices } from '../farm/field.tsx';
import { Loaded } from '../farm/loaded.tsx';
import { UnderWay } from '../farm/under-way.tsx';
import { useAnswer } from '../live/use-answer.ts';
import { Pager } from '../parts/controls.tsx';
import { shownNumber, shownSpan } from '../parts/numbers.ts';
import { DataTable } from '../parts/table.tsx';
import { cellHref, chosenRuns, fieldValues, runHref } from './selection.ts';
import type { View } from './view.ts';

export const STATES: Choices = new Map(['done', 'failed', 'unfinished'].map((one) => [one, one]));

export const runs: View = {
  name: 'runs',
  title: 'Runs',
  fields: () => ['state'],
  Body: ({ experiments }) => (
    <>
      <Runs experiments={experiments} />
      <UnderWay experiments={experiments} />
    </>
  ),
};

export function Runs({ experiments }: { readonly experiments: readonly Watched[] }): VNode {
  const offset = countParam('offset', 0);
  const answer = useAnswer('GET /api/runs', {
    ...chosenRuns(),
    ...fieldValues(['state']),
    sort: param('sort'),
    offset,
  });
  const underWay = new Map(experiments.flatMap((one) => one.underWay.map((run) => [run.id, run])));
  return (
    <div data-results>
      <Loaded answer={answer}>
        {({ runs: page, total, pageSize }) => {
          if (total === 0) return <p>No run passes these filters.</p>;
          const rows = page.map(({ names, best = null, feasible, ...run }) => ({
            ...run,
            ...names,
            best,
            feasible: feasible === undefined ? null : feasible ? 'yes' : 'no',
          }));
          const pager = (
            <Pager
              label="Runs"
              text={`Runs ${shownSpan(offset, pageSize, total)}`}
              previous={offset > 0 && { offset: Math.max(0, Math.min(offset, total) - pageSize) }}
              next={offset + pageSize < total && { offset: offset + pageSize }}
            />
          );
          return (
            <>
              <DataTable
                label="Runs"
                isPage
                columns={[
                  { key: 'seed', title: 'Run', align: 'left' },
                  { key: 'solver', title: 'Solver' },
                  { key: 'problem', title: 'Problem' },
                  { key: 'dim', title: 'd' },
                  { key: 'budget', title: 'Budget' },
                  { key: 'state', title: 'State' },
                  { key: 'best', title: 'Best', align: 'right' },
                  {
                    key: 'feasible',
                    title: 'Feasible',
                    dataOnly: rows.every(({ feasible }) => !feasible),
                  },
                ]}
                rows={rows}
                keyOf={({ id }) => id}
                unsorted={['feasible']}
                show={{
                  seed: ({ id, seed }) => <a href={runHref(id)}>Seed {seed}</a>,
                  solver: ({ cell, solver }) => <a href={cellHref(cell)}>{solver}</a>,
                  budget: ({ budget }) => (budget === NO_BUDGET ? 'none' : formatCount(budget)),
                  best: ({ best }) => (best === null ? '–' : shownNumber(best)),
                  state({ id, state }): VNode {
                    const live = state === 'unfinished' && underWay.get(id);
                    if (live)
                      return (
                        <span class="badge live">running, {formatPercent(live.progress)}</span>
                      );
                    return (
                      <span
                        class={`badge ${{ done: 'good', failed: 'bad', unfinished: '' }[state]}`}
                      >
                        {state}
                      </span>
                    );
                  },
                }}
              />
              {pager}
            </>
          );
        }}
      </Loaded>
    </div>
  );
}
