import { STATISTICS, type Statistic } from '@octs/report';
import type { VNode } from 'preact';
import { param } from '../address.ts';
import { Toggle } from '../parts/controls.tsx';

const LABELS = { mean: 'Mean', median: 'Median', runs: 'Single runs' };

export function currentStatistic(usual: Statistic = 'mean'): Statistic {
  return STATISTICS.find((one) => one === param('statistic')) ?? usual;
}

export function StatisticSwitch({ chosen }: { readonly chosen: Statistic }): VNode {
  return (
    <fieldset class="segments" aria-label="What the curves show">
      {STATISTICS.map((statistic) => (
        <Toggle
          key={statistic}
          label={LABELS[statistic]}
          isOn={statistic === chosen}
          changes={{ statistic }}
        />
      ))}
    </fieldset>
  );
}
