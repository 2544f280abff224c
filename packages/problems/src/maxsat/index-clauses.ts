import type { ClauseIndex, Lists } from '@octs/core';
import type { Formula } from './formula.ts';

export function indexClauses({
  dim,
  clauses,
  hardWeight = Number.POSITIVE_INFINITY,
}: Formula): ClauseIndex {
  const size = clauses.reduce((sum, { literals }) => sum + literals.length, 0);
  const items = new Int32Array(size);
  const starts = [0];
  const weights: number[] = [];
  /** The last clause that had each literal, counted from 1. */
  const seenIn = new Int32Array(2 * dim);
  let constant = 0;
  for (const [index, { weight, literals }] of clauses.entries()) {
    let end = starts[weights.length];
    let alwaysTrue = false;
    for (const literal of literals) {
      const code = 2 * (Math.abs(literal) - 1) + Number(literal > 0);
      alwaysTrue ||= seenIn[code ^ 1] === index + 1;
      if (seenIn[code] !== index + 1) items[end++] = code;
      seenIn[code] = index + 1;
    }
    if (alwaysTrue) constant += weight;
    else starts[weights.push(weight)] = end;
  }
  const literalsOfClause = {
    starts: Int32Array.from(starts),
    items: items.slice(0, starts.at(-1)),
  };
  return {
    dim,
    constant,
    hardWeight,
    weights: Float64Array.from(weights),
    literalsOfClause,
    clausesOfLiteral: transposed(literalsOfClause, 2 * dim),
  };
}

/** For each item below `count`, the lists that hold it. */
function transposed(lists: Lists, count: number): Lists {
  const starts = new Int32Array(count + 1);
  for (const item of lists.items) starts[item + 1]++;
  for (let item = 0; item < count; item++) starts[item + 1] += starts[item];
  const items = new Int32Array(lists.items.length);
  const next = starts.slice();
  for (let list = 0; list + 1 < lists.starts.length; list++) {
    for (let at = lists.starts[list]; at < lists.starts[list + 1]; at++) {
      items[next[lists.items[at]]++] = list;
    }
  }
  return { starts, items };
}
