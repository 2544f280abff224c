import { type Measured, rankSolvers, SIGNIFICANCE } from '@octs/analysis';
import { counted, formatCount, formatList } from '@octs/core';
import { formatNumber } from '@octs/report';
import type { Contest } from '../measures/contests.ts';
import type { Measure } from '../measures/measures.ts';
import { type PairTest, testPairs } from '../measures/pair-tests.ts';
import type { Study } from '../study.ts';

/** Who leads among solvers that ran under the same conditions. */
export interface Verdict {
  /** The budget or stop rule, where the runs have several. Otherwise it is empty. */
  readonly conditions: string;
  /** By rising mean rank, as the analysis `ranks` gives it. */
  readonly ranking: ReadonlyArray<{
    readonly solver: string;
    readonly name: string;
    readonly rank: number;
  }>;
  /** Whether the first is better than each other one, at the 5% level. */
  readonly significant: boolean;
  /** Who leads, in a sentence. */
  readonly headline: string;
  /** By how much, and how sure that is. */
  readonly details: readonly string[];
}

const MOST_NAMED = 4;
const FIGURES = { value: 'mean', ert: 'expected running time', aocc: 'mean AOCC' };

/** Each contest has the same solvers, in one order. */
export async function verdictOf(
  study: Study,
  measure: Measure,
  contests: ReadonlyArray<Contest<number>>,
): Promise<Omit<Verdict, 'conditions'>> {
  const scores = contests.map((contest) => contest.map(measure.score));
  const { meanRanks, criticalDifference, p } = rankSolvers(scores);
  const order = [...meanRanks.keys()].sort((a, b) => meanRanks[a] - meanRanks[b]);
  const ranking = order.map((at) => {
    const { cell } = contests[0][at];
    return { solver: study.solver(cell), name: study.mention('solver', cell), rank: meanRanks[at] };
  });
  const [first, second] = ranking;
  const rankOf = (rank: number): string =>
    `a mean rank of ${rank.toFixed(2)} over ${counted(contests.length, 'problem')}`;
  const figureOf = (place: number): number => measure.figure(contests[0][order[place]]);
  const isAlone = contests.length === 1;
  const score = isAlone
    ? `${measure.name === 'ert' ? 'an' : 'a'} ${FIGURES[measure.name]} of ${shown(figureOf(0))}`
    : rankOf(first.rank);

  const tied = ranking.filter(({ rank }) => rank === first.rank).map(({ name }) => name);
  if (tied.length > 1) {
    const headline = `${named(tied)} tie for the lead`;
    return { ranking, significant: false, headline, details: [`Each has ${score}.`] };
  }

  const tests = (await testPairs(study, contests, measure, first.solver)).flat();
  const headline = `${first.name} leads`;
  if (isAlone) {
    const close = tests.filter(({ a, winner }) => winner !== a);
    const by = Math.abs(figureOf(0) - figureOf(1));
    const ahead = Number.isFinite(by) ? `${shown(by)} ahead of` : 'ahead of';
    const never =
      measure.name === 'ert' && !Number.isFinite(by) ? ', which never reached the target' : '';
    const details = [
      `It has ${score}, ${ahead} ${second.name}${never}.`,
      ofTests(study, tests, close),
    ];
    return { ranking, significant: close.length === 0, headline, details };
  }

  const close = ranking.slice(1).filter(({ rank }) => rank - first.rank < criticalDifference);
  const significant = close.length === 0 && p !== null && p <= SIGNIFICANCE;
  const duels = tests.filter(({ b }) => study.solver(b.cell) === second.solver);
  const [won, lost] = (['a', 'b'] as const).map((side) =>
    formatCount(duels.filter((test) => test.winner === test[side]).length),
  );
  const details = [
    `It has ${rankOf(first.rank)}, ${(second.rank - first.rank).toFixed(2)} ahead of ${second.name}.`,
    ofRanks(
      close.map(({ name }) => name),
      criticalDifference,
      ranking.length,
      significant,
    ),
    `Problem by problem, it is significantly better than ${second.name} on ${won} of ${formatCount(contests.length)}, and worse on ${lost}.`,
  ];
  return { ranking, significant, headline, details };
}

/** `close` are the solvers that the ranks do not tell from the leader. */
function ofRanks(
  close: readonly string[],
  difference: number,
  solvers: number,
  significant: boolean,
): string {
  const needed = `the critical difference of ${difference.toFixed(2)}`;
  if (significant) return `That is more than ${needed}, at the 5% level.`;
  if (difference > solvers - 1) return 'Over so few problems, no lead in rank can be significant.';
  if (close.length === 0)
    return "Friedman's test finds no difference between the solvers, at the 5% level.";
  return `The ranks do not tell it from ${named(close)}, within ${needed}.`;
}

function ofTests(study: Study, all: readonly PairTest[], close: readonly PairTest[]): string {
  const ps = (close.length > 0 ? close : all).map(({ holm }) => holm);
  const highest = formatNumber(Math.max(...ps), { maximumSignificantDigits: 2 });
  const p = `p ${ps.length > 1 ? '≤' : '='} ${highest}${all.length > 1 ? ", with Holm's correction" : ''}`;
  if (close.length === 0) return `A rank test finds it better than every other solver (${p}).`;
  const nameOf = ({ cell }: Measured<number>): string => study.mention('solver', cell);
  const rivals = named(close.map(({ b }) => nameOf(b)));
  return `A rank test does not find it better than ${rivals}${close.length === 1 ? ` (${p})` : ''}.`;
}

function named(names: readonly string[]): string {
  if (names.length <= MOST_NAMED) return formatList(names);
  const others = names.length - MOST_NAMED + 1;
  return formatList([...names.slice(0, MOST_NAMED - 1), `${formatCount(others)} others`]);
}

function shown(value: number): string {
  return formatNumber(value, { maximumSignificantDigits: 6 });
}
