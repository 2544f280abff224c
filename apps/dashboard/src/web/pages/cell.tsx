import { counted, formatSeconds, NO_BUDGET } from '@octs/core';
import type { VNode } from 'preact';
import { param, params } from '../address.ts';
import { ListField, TextField } from '../farm/field.tsx';
import { Loaded } from '../farm/loaded.tsx';
import { statusesOf } from '../live/farm-state.ts';
import { useAnswer } from '../live/use-answer.ts';
import { Title } from '../parts/layout.tsx';
import { Analysis } from '../views/analysis.tsx';
import { Curves } from '../views/curves.tsx';
import { Runs, STATES } from '../views/runs.tsx';
import { chosenRuns, experimentHref } from '../views/selection.ts';

/** One solver on one problem, at one dimension and budget. */
export function CellPage(): VNode {
  const answer = useAnswer('GET /api/runs', chosenRuns(), () => true);
  const [run] = answer.data?.runs ?? [];
  const at = param('at');
  return (
    <>
      <nav class="crumbs" aria-label="Where this is">
        <a href={experimentHref()}>{param('name')}</a>
      </nav>
      <Title
        text={run ? `${run.names.solver} on ${run.names.problem}, d = ${run.dim}` : 'A cell'}
      />
      <search class="filters" aria-label="Filters">
        <TextField name="seeds" hint="all" />
        <TextField name="at" hint="1000, 2s…" />
      </search>
      <Loaded answer={answer}>
        {({ total }) => (
          <>
            <p class="small">
              {counted(total, 'run')}
              {run && `, with ${limitsOf(run)}`}.
            </p>
            <h2 class="unseen">Curves</h2>
            <Curves fields={['at']} usual="runs" />
            <h2>Best values{at && `, at the checkpoint ${at}`}</h2>
            <Analysis analysis="budget" label="Best values" fields={['at']} />
            <div class="toolbar">
              <h2>Runs{at && ', as they ended'}</h2>
              <ListField name="state" choices={STATES} />
            </div>
            <Runs experiments={statusesOf(params('name'))} />
          </>
        )}
      </Loaded>
    </>
  );
}

function limitsOf({ budget, timeLimit }: { budget: number; timeLimit?: number }): string {
  const limits = [
    budget === NO_BUDGET ? 'no budget' : `a budget of ${counted(budget, 'evaluation')}`,
    timeLimit && `a time limit of ${formatSeconds(timeLimit)}`,
  ];
  return limits.filter(Boolean).join(' and ');
}
