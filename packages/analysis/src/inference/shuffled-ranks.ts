import { Random, RecentMap } from '@octs/core';

const MOST_SHUFFLES = 100_000;
/** Larger tables get fewer shuffles, which together deal this many ranks. */
const MOST_DEALT = 10_000_000;

/** What the solvers' sums of ranks look like by chance, one entry for each shuffle, in rising order. */
export interface ShuffledRanks {
  /** The sum of their squares, which orders outcomes as Friedman's statistic does. */
  readonly squares: Float64Array;
  /** The greatest minus the least. */
  readonly ranges: Float64Array;
}

/** Tables of one size differ only in their ties, so few kinds occur. Each takes up to 1.6 MB. */
const recent = new RecentMap<ShuffledRanks>(16);

/** Deals each problem's ranks to the solvers at random. The order of neither changes the result. */
export function shuffledRanks(ranks: ReadonlyArray<readonly number[]>): ShuffledRanks {
  const rows = ranks.map((row) => row.toSorted((a, b) => a - b)).sort();
  return recent.recall(rows.join(';'), () => deal(rows));
}

function deal(rows: ReadonlyArray<readonly number[]>): ShuffledRanks {
  const random = new Random(0);
  const order = Int32Array.from(rows[0].keys());
  const sums = new Float64Array(order.length);
  const count = Math.min(MOST_SHUFFLES, Math.floor(MOST_DEALT / (rows.length * order.length)));
  const [squares, ranges] = [new Float64Array(count), new Float64Array(count)];
  for (let shuffle = 0; shuffle < count; shuffle++) {
    sums.fill(0);
    for (const row of rows) {
      random.shuffle(order, order.length - 1);
      for (let solver = 0; solver < sums.length; solver++) sums[solver] += row[order[solver]];
    }
    let [least, greatest] = [sums[0], sums[0]];
    for (const sum of sums) {
      squares[shuffle] += sum * sum;
      least = Math.min(least, sum);
      greatest = Math.max(greatest, sum);
    }
    ranges[shuffle] = greatest - least;
  }
  return { squares: squares.sort(), ranges: ranges.sort() };
}
