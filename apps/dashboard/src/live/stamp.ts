// It runs on the server and in the browser, which compare their results.

import type { Watched } from '../api/schemas/farm.ts';

export type Follows = 'runs' | 'grids' | 'clock';

/** It begins with `follows`, and changes whenever an answer about these experiments may. */
export function stampOf(
  follows: Exclude<Follows, 'clock'>,
  names: readonly string[],
  experiments: readonly Watched[],
): string {
  const parts = names.map((name) => {
    const one = experiments.find((other) => other.name === name);
    return one && [one.submittedAt, one.total, follows === 'runs' && [one.done, one.failed]];
  });
  return [follows, ...parts].join(' ');
}
