// What the server has last said of the farm, and whether it still speaks.

import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Health, Watched } from '../../api/schemas/farm.ts';
import { hearEvents, type ServerEvent } from './events.ts';

/** The server speaks each second, or within three while it looks for a server of its own. */
const SILENT_MS = 5000;

export const health: Signal<Health | undefined> = signal();
export const experiments: Signal<readonly Watched[] | undefined> = signal();
/** This tab's clock, which moves each second. */
export const now: Signal<number> = signal(performance.now());
export const heardAt: Signal<number> = signal(performance.now());
/** The stream has broken: with `refused`, because the server wants its token again. */
export const broken: Signal<'closed' | 'refused' | undefined> = signal();

export const isServerAway: ReadonlySignal<boolean> = computed(
  () => broken.value !== undefined || now.value - heardAt.value > SILENT_MS,
);
export const isRedisAway: ReadonlySignal<boolean> = computed(
  () => health.value?.outages.some(({ service }) => service === 'redis') ?? false,
);
/** Nothing can be read or changed. */
export const isStoreAway: ReadonlySignal<boolean> = computed(
  () =>
    isServerAway.value ||
    (health.value?.outages.some(({ service }) => service !== 'redis') ?? false),
);
export const mayControl: ReadonlySignal<boolean> = computed(() => health.value?.readOnly === false);

function hear([name, data]: ServerEvent): void {
  if (name === 'closed') {
    broken.value ??= 'closed';
    // An event source does not say why it ended.
    fetch('/api/analyses', { signal: AbortSignal.timeout(SILENT_MS) }).then(
      ({ status }) => {
        if (broken.value) broken.value = status === 401 ? 'refused' : 'closed';
      },
      () => {},
    );
    return;
  }
  if (name === 'health') health.value = JSON.parse(data);
  else experiments.value = JSON.parse(data);
  broken.value = undefined;
  heardAt.value = performance.now();
}

export function watchFarm(): void {
  setInterval(() => {
    now.value = performance.now();
  }, 1000);
  if (typeof SharedWorker === 'undefined') hearEvents(hear);
  else hearRelay();
}

function hearRelay(): void {
  const relay = new SharedWorker('/relay.js');
  relay.onerror = () => hearEvents(hear);
  relay.port.onmessage = ({ data }) => hear(data);
  relay.port.postMessage(true);
  addEventListener('pageshow', ({ persisted }) => persisted && relay.port.postMessage(true));
  addEventListener('pagehide', () => relay.port.postMessage(false));
}

/** Those of these experiments that are known. */
export function statusesOf(names: readonly string[]): Watched[] {
  return names.flatMap((name) => experiments.value?.find((one) => one.name === name) ?? []);
}
