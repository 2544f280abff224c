import type { VNode } from 'preact';
import {
  broken,
  experiments,
  health,
  heardAt,
  isServerAway,
  isStoreAway,
  now,
} from '../live/farm-state.ts';
import { ago } from '../parts/numbers.ts';

/** In seconds. The farm is read each second, so an older reading is worth a word. */
const OLD = 10;

const SERVICES = {
  redis: [
    'Redis is away.',
    'No run can start, and the workers are not known. Finished runs are safe.',
  ],
  mongodb: ['MongoDB is away.', 'Nothing can be read or changed.'],
  folder: ["The store's folder cannot be read.", 'Nothing can be read or changed.'],
};

/** Says, once for the whole page, what is away and how old the page is. It lies over the page, so nothing moves. */
export function Banner(): VNode {
  const { outages = [], error, age } = health.value ?? {};
  let troubles = outages.map(({ service, reason }) => [...SERVICES[service], reason]);
  if (broken.value === 'refused')
    troubles = [['The dashboard wants its token again.', 'Reload this page to give it.']];
  else if (isServerAway.value)
    troubles = [
      ["The dashboard's server is not answering.", 'Check that octs dashboard still runs.'],
    ];
  else if (troubles.length === 0 && error) troubles = [['The experiments cannot be read.', error]];
  else if (troubles.length === 0 && age && age > OLD)
    troubles = [['The store answers slowly.', '']];

  const isStale = isStoreAway.value || outages.length === 0;
  return (
    <aside class="banner" aria-label="Outages">
      <div role="alert">
        {troubles.map(([what, effect, reason]) => (
          <p key={what} title={reason}>
            <strong>{what}</strong> {effect}
          </p>
        ))}
      </div>
      {troubles.length > 0 && (
        <p>
          {isStale ? (
            <Age seconds={age ?? (experiments.value && 0)} />
          ) : (
            'The counts and results here are current.'
          )}
          {broken.value !== 'refused' && ' It recovers without a reload.'}
        </p>
      )}
    </aside>
  );
}

function Age({ seconds }: { readonly seconds?: number }): VNode {
  if (seconds === undefined) return <>This page has nothing to show yet.</>;
  const since = Math.max(0, now.value - heardAt.value) / 1000;
  return <>This page is stale: it shows the state of {ago(seconds + since)}.</>;
}
