import { readOptions } from '../read-options.ts';
import type { Method } from '../session.ts';
import { solveApart } from '../solve/solve-apart.ts';
import { SOLVE, solveHere } from '../solve/solve-here.ts';

export const solve: Method<'solve'> = async (session, options) => {
  const { solver, problem, signal } = readOptions(options, SOLVE);
  const hasModule = [solver, problem].some((spec) => spec?.value.name === 'module');
  // Only a run that its caller may abort needs a process that can be killed.
  return (hasModule && signal ? solveApart : solveHere)(
    {
      ...options,
      signal: session.until(signal),
    },
    session,
  );
};
