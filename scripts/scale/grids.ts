const SOLVERS = ['rls', 'sa', 'ea', 'octs', 'rs'];

export const CELLS = 20;

/** The flags of a grid of short runs in `CELLS` cells. */
export function gridOf(runs: number, name = 'big'): string {
  const solvers = SOLVERS.map((solver) => `--solver ${solver}`).join(' ');
  const problems = '--problem onemax --problem labs --dims 16,32';
  return `--name ${name} ${solvers} ${problems} --budget 100 --seeds 1-${runs / CELLS}`;
}

/** A grid file of 100,000 cells, with one run each. */
export const WIDE_GRID = JSON.stringify({
  name: 'wide',
  solvers: SOLVERS,
  problems: ['onemax', 'labs'],
  dims: '16-115',
  seeds: 1,
  blocks: Array.from({ length: 100 }, (_, at) => ({ budget: 21 + at })),
});
