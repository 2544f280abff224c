import type { Statistic } from '@octs/report';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { countParam, flagParam } from '../address.ts';
import { Downloads } from '../farm/downloads.tsx';
import { Loaded } from '../farm/loaded.tsx';
import { Chart } from '../figures/chart.tsx';
import { currentStatistic, StatisticSwitch } from '../figures/statistic.tsx';
import { currentView } from '../figures/view.ts';
import { urlOf } from '../live/request.ts';
import { useAnswer } from '../live/use-answer.ts';
import { PagePager, Toggle } from '../parts/controls.tsx';
import { chosenRuns, fieldValues, seriesHref } from './selection.ts';
import type { View } from './view.ts';

export const curves: View = {
  name: 'curves',
  title: 'Curves',
  fields: () => ['at', 'yRange'],
  Body: () => <Curves fields={['at', 'yRange']} />,
};

interface Props {
  readonly fields: ReadonlyArray<'at' | 'yRange'>;
  readonly usual?: Statistic;
  readonly isQuiet?: boolean;
  /** Stays with the sample for now, so that the server is free for what matters more. */
  readonly waits?: boolean;
  /** Called once its first answer is on screen. */
  readonly onShown?: () => void;
}

/** Of many runs it first shows a sample, and says so, while all of them are read. */
export function Curves({ fields, usual, isQuiet, waits, onShown }: Props): VNode {
  const [statistic, gap, page] = [currentStatistic(usual), flagParam('gap'), countParam('page', 1)];
  const input = { ...chosenRuns(), ...fieldValues(fields), statistic, gap, page };
  const quick = useAnswer('GET /api/figures', { ...input, preview: true });
  const isSample = !quick.isLoading && quick.data?.partial === true;
  const whole = useAnswer('GET /api/figures', isSample && !waits ? input : undefined);
  useEffect(() => {
    if (!quick.isLoading) onShown?.();
  }, [quick.isLoading]);
  const controls = (
    <>
      <StatisticSwitch chosen={statistic} />
      <Toggle
        label="Gap to the optimum"
        isOn={gap === true}
        changes={{
          gap: gap ? undefined : true,
          zoom: undefined,
          yRange: undefined,
          logY: undefined,
        }}
      />
    </>
  );
  const downloads = (
    <Downloads
      of="figure"
      urlFor={(format) =>
        urlOf('GET /api/download', { ...input, ...currentView(), figure: 0, format })
      }
    />
  );
  return (
    <div data-results>
      <Loaded answer={isSample && !whole.isLoading ? whole : quick} isQuiet={isQuiet}>
        {({ figures: [figure], notes, partial, pages }) => (
          <>
            {isSample && (
              <p class={partial ? 'sample' : 'sample over'}>
                {partial
                  ? `A first sketch, while every run is read. ${notes.join(' ')}`
                  : 'Drawn from every finished run.'}
              </p>
            )}
            <Chart figure={figure} controls={controls} downloads={downloads} linkTo={seriesHref} />
            <PagePager page={page} pages={pages} />
          </>
        )}
      </Loaded>
    </div>
  );
}
