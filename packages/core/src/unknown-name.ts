import { type ErrorCode, InputError, quote } from './errors.ts';

const MOST_LISTED = 30;
const MOST_COMPARED = 200;

/** Likely guesses that are spelt nothing like the known name that does their job. */
const STAND_INS: ReadonlyArray<readonly [guess: RegExp, meant: string, advice: string]> = [
  [/^(time|seconds)/, 'stop', 'For a time limit, give "stop" a rule such as time=10s.'],
  [/^stop$/, 'time', 'Give "time" for a time limit, or "target" for a value to stop at.'],
];

/** The error for a name that is not among `known`. It offers the nearest match. */
export function unknownName(
  what: string,
  name: string,
  known: readonly string[],
  code?: ErrorCode,
): InputError {
  if (known.length === 0)
    return new InputError(`unknown ${what} ${quote(name)}: there are none.`, code);
  const typed = name.toLowerCase().slice(0, MOST_COMPARED);
  const standIn = STAND_INS.find(([guess, meant]) => guess.test(typed) && known.includes(meant));
  if (standIn) return new InputError(`unknown ${what} ${quote(name)}. ${standIn[2]}`, code);
  const distances = known.map((candidate) => editDistance(typed, candidate.toLowerCase()));
  const nearest = known[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
  const listed = known.length > 1 && known.length <= MOST_LISTED;
  const choices = listed ? ` Choose from: ${known.join(', ')}.` : '';
  return new InputError(
    `unknown ${what} ${quote(name)}. Did you mean ${quote(nearest)}?${choices}`,
    code,
  );
}

/** Insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(substitution, rows[i - 1][j] + 1, row[j - 1] + 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** Returns `name` if it is among `known`. */
export function oneOf<T extends string>(what: string, name: string, known: readonly T[]): T {
  if (known.includes(name as T)) return name as T;
  throw unknownName(what, String(name), known);
}
