import { type Statistics, statistics } from '@octs/core';
import type { Column, TableValue } from '@octs/report';

/** Something measured beside something else, once a round. */
export interface Comparison {
  readonly work: string;
  readonly unit: string;
  readonly against?: string;
  /** `faster`: theirs / ours must reach it. `within`: ours / theirs, or ours alone, must not pass it. */
  readonly target?: { readonly faster: number } | { readonly within: number };
  readonly rounds?: number;
  /** It takes many minutes, and is measured only if `--only` picks it. */
  readonly isLong?: boolean;
  sample(): Promise<readonly [ours: number, theirs?: number]>;
}

export const COLUMNS: readonly Column[] = [
  { key: 'work', title: 'Work' },
  { key: 'ours', title: 'Ours', digits: 3 },
  { key: 'spread', title: 'Spread', align: 'right' },
  { key: 'theirs', title: 'Baseline', digits: 3 },
  { key: 'unit', title: 'Unit' },
  { key: 'against', title: 'The baseline is' },
  { key: 'ratio', title: 'Ratio', digits: 3 },
  { key: 'target', title: 'Target' },
  { key: 'met', title: 'Met' },
];

/** Both sides alternate, so that a drift of the machine hits them alike. */
export async function measure(
  comparison: Comparison,
  usualRounds: number,
): Promise<Record<string, TableValue>> {
  const { work, unit, against = null, target, rounds = usualRounds } = comparison;
  const samples = [];
  for (let round = 0; round < rounds; round++) samples.push(await comparison.sample());
  const { median: ours, min, max } = statistics(samples.map(([one]) => one)) as Statistics;
  const theirs = statistics(samples.flatMap(([, other]) => other ?? []))?.median ?? null;
  const faster = !target || 'faster' in target;
  const ratio = theirs === null ? null : faster ? theirs / ours : ours / theirs;
  const spread = rounds > 1 ? `±${Math.round((50 * (max - min)) / ours)}%` : null;
  const row = { work, ours, spread, theirs, unit, against, ratio };
  if (!target) return row;
  const [text, met] =
    'faster' in target
      ? [`≥ ${target.faster}`, (ratio ?? 0) >= target.faster]
      : [`≤ ${target.within}`, (ratio ?? ours) <= target.within];
  return { ...row, target: text, met: met ? 'yes' : 'NO' };
}
