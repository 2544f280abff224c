import { counted, total } from '@octs/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Loaded } from '../farm/loaded.tsx';
import { useAnswer } from '../live/use-answer.ts';
import { StandingsView } from '../parts/standings.tsx';
import { Analysis } from './analysis.tsx';
import { Curves } from './curves.tsx';
import { cellHref, chosenRuns, fieldValues, measureFields } from './selection.ts';
import type { FieldName, View } from './view.ts';

/** Reading more runs than this would delay the sketch of the curves, so that goes first. */
const FEW_RUNS = 20_000;

const fields = (): FieldName[] => ['at', ...measureFields()];

export const overview: View = {
  name: 'overview',
  title: 'Overview',
  fields,
  Body({ experiments }): VNode {
    const [isSketched, setSketched] = useState(false);
    const done = experiments.length > 0 ? total(experiments.map((one) => one.done)) : undefined;
    const input = { ...chosenRuns(), ...fieldValues(fields()) };
    const mayAsk = isSketched || (done !== undefined && done <= FEW_RUNS);
    const answer = useAnswer('GET /api/standings', mayAsk ? input : undefined);
    const runs = done === undefined ? 'the runs' : counted(done, 'run');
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
          <Curves
            fields={['at']}
            isQuiet
            waits={answer.isLoading}
            onShown={() => setSketched(true)}
          />
        </div>
      </>
    );
  },
};
