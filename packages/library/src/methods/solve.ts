import { readOptions } from '../read-options.ts';
import type { Method } from '../session.ts';
import { solveApart } from '../solve/solve-apart.ts';
import { SOLVE, solveHere } from '../solve/solve-here.ts';
import { solveTogether } from '../solve/solve-together.ts';

export const solve: Method<'solve'> = async (session, given) => {
  const { solver, problem, signal, seed = 1, threads = 1 } = readOptions(given, SOLVE);
  const mayHang = [solver, problem].some((spec) => spec?.value.name === 'module');
  const options = { ...given, signal: session.until(signal) };
  if (threads > 1) {
    return solveTogether({ ...options, seed, threads }, session, (own, hearer) =>
      solveApart({ options: own, mayHang, among: threads }, hearer),
    );
  }
  // Only a run that its caller may abort needs a process that can be killed.
  return mayHang && signal
    ? solveApart({ options, mayHang }, session)
    : solveHere(options, session);
};
