/**
 * The best known cuts of G1 to G59, the Gset's graphs of 800 to 5,000 vertices. They are from the tables in
 * KULeuven-MICAS/openising and microsoft/AOCoptimizer.jl. Where those differ, on G5, G6 and G25, they
 * are the values of Toshiba's benchmark of its simulated bifurcation machine.
 */
export const GSET_CUTS: readonly number[] = [
  11624, 11620, 11622, 11646, 11631, 2178, 2006, 2005, 2054, 2000, 564, 556, 582, 3064, 3050, 3052,
  3047, 992, 906, 941, 931, 13359, 13344, 13337, 13340, 13328, 3341, 3298, 3405, 3413, 3310, 1410,
  1382, 1384, 7687, 7680, 7691, 7688, 2408, 2400, 2405, 2481, 6660, 6650, 6654, 6649, 6657, 6000,
  6000, 5880, 3848, 3851, 3850, 3852, 10299, 4017, 3494, 19293, 6086,
];

/** Small public files, with the problem that reads each. Their values are optimal, but for hamming8-2. */
export const SMALL_FILES: readonly (readonly [problem: string, file: string, known: number])[] = [
  ['maxsat', 'maxcut-johnson8-2-4.clq.wcnf', 392],
  ['maxsat', 'maxcut-hamming8-2.clq.wcnf', 2213],
  ['maxsat', 'frb-frb10-6-4.wcnf', 50],
  ['maxsat', 'auctions_wt-cat_sched_60_70_0003.txt.wcnf', 61169],
  ['mis', 'karate.gph', 20],
  ['qubo', 'bqp50-1.sparse', -2098],
  ['qubo', 'gka1b.sparse', -133],
];
