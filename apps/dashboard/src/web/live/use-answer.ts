import { RecentMap } from '@octs/core';
import { effect } from '@preact/signals';
import { useLayoutEffect, useState } from 'preact/hooks';
import { stampOf } from '../../live/stamp.ts';
import { experiments, heardAt, isStoreAway } from './farm-state.ts';
import {
  type Input,
  type Output,
  type RequestError,
  type RouteName,
  request,
  urlOf,
} from './request.ts';

const ASK_AGAIN_MS = 250;
const LEAST_GAP_MS = 700;
const TIMEOUT_MS = 20_000;
const MOST_KEPT = 20;

export interface Answer<Data> {
  /** While another address is loading, that of the last one. */
  readonly data?: Data;
  /** Unless it is an outage, of which the page tells once. */
  readonly error?: RequestError;
  readonly isLoading: boolean;
  /** When the server last confirmed it, by `performance.now`. */
  readonly receivedAt?: number;
}

interface Known {
  readonly data?: unknown;
  readonly error?: RequestError;
  readonly tag?: string;
  readonly receivedAt?: number;
  /** The state of the farm that it comes from. Without one, it never changes. */
  readonly stamp?: string;
}

/** By address, so that going back shows a page at once. */
const kept = new RecentMap<Known>(MOST_KEPT);

/**
 * A route's answer, which is asked for again whenever the server's events say that it may have
 * changed. With no input it waits. `isFinal` tells of an answer that needs no more updates.
 */
export function useAnswer<Name extends RouteName>(
  route: Name,
  input: Input<Name> | undefined,
  isFinal?: (data: Output<Name>) => boolean,
): Answer<Output<Name>> {
  const url = input && urlOf(route, input);
  const [last, setLast] = useState<{ url?: string; known?: Known }>({});
  useLayoutEffect(() => {
    if (url) return follow(url, (known) => setLast({ url, known }), isFinal as never);
    return undefined;
  }, [url]);
  const own = last.url === url ? last.known : kept.get(url ?? '');
  const data = (own ?? last.known)?.data as Output<Name> | undefined;
  return { data, error: own?.error, isLoading: own === undefined, receivedAt: own?.receivedAt };
}

function follow(
  url: string,
  show: (known: Known) => void,
  isFinal?: (data: unknown) => boolean,
): () => void {
  const names = new URL(url, location.href).searchParams.getAll('name');
  const stopped = new AbortController();
  let known = kept.get(url) ?? {};
  let [isAsking, isSettled, askedAt] = [false, false, -Infinity];
  let timer: ReturnType<typeof setTimeout> | undefined;
  if (known.data) show(known);

  const currentStamp = (follows: 'runs' | 'grids'): string | undefined =>
    experiments.peek() && stampOf(follows, names, experiments.peek() ?? []);

  function isOutdated(): boolean {
    const { stamp, data } = known;
    if (!isSettled) return true;
    if (stamp === undefined || (data && isFinal?.(data))) return false;
    const [follows] = stamp.split(' ');
    if (follows !== 'runs' && follows !== 'grids') return true;
    return (currentStamp(follows) ?? stamp) !== stamp;
  }

  async function ask(): Promise<void> {
    const headers = { prefer: 'respond-async', ...(known.tag && { 'if-none-match': known.tag }) };
    const signal = AbortSignal.any([stopped.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const response = await request(url, { headers, signal });
    if (response.status === 202) return later(ASK_AGAIN_MS);
    const stamp = decodeURIComponent(response.headers.get('octs-stamp') ?? '') || undefined;
    const tag = response.headers.get('etag') ?? undefined;
    const data = response.status === 304 ? known.data : await response.json();
    [known, isSettled] = [{ data, stamp, tag, receivedAt: performance.now() }, true];
    kept.set(url, known);
    if (!signal.aborted) show(known);
  }

  function fail(error: RequestError): void {
    const { status = 0 } = error;
    isSettled = status === 400 || status === 404;
    if (stopped.signal.aborted || status === 0 || status === 401 || status > 500) return;
    known = { error, stamp: currentStamp('runs') ?? 'runs' };
    kept.delete(url);
    show(known);
  }

  function later(ms: number): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      askedAt = -Infinity;
      update();
    }, ms);
  }

  function update(): void {
    const isIdle = stopped.signal.aborted || isStoreAway.peek() || (document.hidden && isSettled);
    if (isIdle || isAsking || !isOutdated() || performance.now() - askedAt < LEAST_GAP_MS) return;
    [isAsking, askedAt] = [true, performance.now()];
    void ask()
      .catch(fail)
      .finally(() => {
        isAsking = false;
      });
  }

  const stopHearing = effect(() => {
    void heardAt.value;
    update();
  });
  return () => {
    stopped.abort();
    stopHearing();
    clearTimeout(timer);
  };
}
