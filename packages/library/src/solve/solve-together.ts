import { availableParallelism } from 'node:os';
import { counted, formatCount, optionError, RunError } from '@octs/core';
import { LIMITS } from '@octs/experiment';
import type { SearchProgress } from '@octs/runner';
import { bestSoFar, describeBestSoFar, keepBestSoFar } from '../best-so-far.ts';
import type { Solved } from '../farm.ts';
import type { SolveOptions } from '../options.ts';
import { JointProgress } from './joint-progress.ts';
import { memoryEach } from './memory-each.ts';
import type { Hearer } from './solve-apart.ts';

/** After one of these, no other search has anything left to find. */
const DECISIVE: ReadonlyArray<Solved['stop']> = ['optimum', 'target', 'exhausted', 'certified'];
/** What a search's process takes before it starts. */
const PROCESS_BYTES = 64 * 2 ** 20;

type Options = SolveOptions & Required<Pick<SolveOptions, 'seed' | 'threads'>>;

/** Makes a search for each of `threads` seeds at once, and gives the best. The first to fail ends them all. */
export async function solveTogether(
  options: Options,
  hearer: Hearer,
  search: (options: SolveOptions, hearer: Hearer) => Promise<Solved>,
): Promise<Solved> {
  checkTogether(options);
  const { threads, seed: first, signal, onProgress, ...shared } = options;
  signal?.throwIfAborted();
  const cores = availableParallelism();
  if (threads > cores)
    hearer.note(`The ${formatCount(threads)} searches share ${counted(cores, 'core')}.`);

  const progress = new JointProgress(threads, onProgress);
  const said = new Set<string>();
  const once =
    (say: (text: string) => void) =>
    (text: string): void => {
      if (!said.has(text)) say(text);
      said.add(text);
    };
  const own = { note: once(hearer.note), warn: once(hearer.warn), onSense: progress.setSense };
  const stops = Array.from({ length: threads }, () => new AbortController());
  const stopAll = (): void => {
    for (const stop of stops) stop.abort(signal?.reason);
  };
  let failure: { readonly error: unknown; readonly seed: number } | undefined;

  async function searchAt(stop: AbortSignal, place: number): Promise<Solved | undefined> {
    const seed = first + place;
    try {
      const hooks = { signal: stop, onProgress: (one: SearchProgress) => progress.set(place, one) };
      const found = await search({ ...shared, seed, ...hooks }, own);
      if (DECISIVE.includes(found.stop)) stopAll();
      return found;
    } catch (error) {
      if (!stop.aborted) failure = { error, seed };
      stopAll();
      return bestSoFar<Solved>(error);
    }
  }

  signal?.addEventListener('abort', stopAll);
  const ends = await Promise.all(stops.map((stop, place) => searchAt(stop.signal, place)));
  signal?.removeEventListener('abort', stopAll);
  const best = bestOf(ends.filter((found) => found !== undefined));
  if (failure) throw failed(failure.error, failure.seed, best);
  if (!best) throw signal?.reason;
  const isCutShort =
    !DECISIVE.includes(best.stop) &&
    signal?.aborted &&
    ends.some((one) => (one?.stop ?? 'interrupted') === 'interrupted');
  const result: Solved = isCutShort ? { ...best, stop: 'interrupted' } : best;
  try {
    progress.finish(result);
  } catch (error) {
    throw keepBestSoFar(error, result);
  }
  return result;
}

function checkTogether({ threads, seed, log, recheck, expect }: Options): void {
  const refusals = {
    log:
      log &&
      'a log has one writer. Leave it out, or use one thread. A grid shares a log between its runs.',
    recheck:
      recheck &&
      'it needs one thread. To recheck the best point afterwards, give it as the start, with a budget of 1.',
    expect: expect && 'a replay is one search. Leave it out, or use one thread.',
    seed:
      seed + threads - 1 > LIMITS.seed &&
      `${counted(threads, 'thread')} need as many seeds from ${seed} on, and the highest is ${LIMITS.seed}. Give a lower one.`,
    threads:
      memoryEach(threads) < PROCESS_BYTES &&
      `this machine has too little memory for ${formatCount(threads)} searches at once. Give about one for each of its ${counted(availableParallelism(), 'core')}.`,
  };
  for (const [option, why] of Object.entries(refusals)) if (why) throw optionError(option, why);
}

/** Of equal values, one whose search ended by itself, and then the lowest seed. */
function bestOf(all: readonly Solved[]): Solved | undefined {
  const score = ({ sense, best }: Solved): number => (sense === 'max' ? best : -best);
  const isCut = ({ stop }: Solved): number => Number(stop === 'interrupted');
  const [winner] = all.toSorted((a, b) => score(b) - score(a) || isCut(a) - isCut(b));
  const searches = all.map(({ seed, best, evaluations, stop }) => ({
    seed,
    best,
    evaluations,
    stop,
  }));
  return winner && { ...winner, searches };
}

function failed(error: unknown, seed: number, best: Solved | undefined): unknown {
  if (error instanceof RunError) {
    const other =
      best && best.seed !== seed ? `\nSeed ${best.seed} did best. ${describeBestSoFar(best)}` : '';
    error.amend(`seed ${seed}: ${error.reason}${other}`);
  }
  return keepBestSoFar(error, best);
}
