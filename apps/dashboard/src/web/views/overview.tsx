import { counted, total } from '@octs/core';
import type { VNode } from 'preact';
import { Loaded } from '../farm/loaded.tsx';
import { useAnswer } from '../live/use-answer.ts';
import { StandingsView } from '../parts/standings.tsx';
import { Analysis } from './analysis.tsx';
import { Curves } from './curves.tsx';
import { cellHref, chosenRuns, fieldValues, measureFields } from './selection.ts';
import type { FieldName, View } from './view.ts';

const fields = (): FieldName[] => ['at', ...measureFields()];

export const overview: View = {
  name: 'overview',
  title: 'Overview',
  fields,
  Body({ experiments }): VNode {
    const answer = useAnswer('GET /api/standings', { ...chosenRuns(), ...fieldValues(fields()) });
    const runs =
      experiments.length > 0
        ? counted(total(experiments.map(({ done }) => done)), 'run')
        : 'the runs';
    return (
      <>
        <Loaded answer={answer} waiting={`Reading ${runs} to see who leads…`}>
          {(standings) => <StandingsView standings={standings} linkTo={cellHref} />}
        </Loaded>
        <div hidden={answer.error !== undefined}>
          {answer.data?.hasSweep && (
            <>
              <h2>Sweep</h2>
              <Analysis analysis="sweep" fields={fields()} />
            </>
          )}
          <h2>Curves</h2>
          <Curves fields={['at']} isQuiet waits={answer.isLoading} />
        </div>
      </>
    );
  },
};
