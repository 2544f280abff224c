import {
  formatBits,
  parseBits,
  parseSpec,
  Random,
  RecomputingEvaluator,
  resolveOptions,
  StepwiseRun,
  unpackBits,
} from '@octs/core';
import { solvers } from '../registry.ts';

/** Those that run on any problem. test/structure.test.ts has the others. */
export const blackBoxSolvers = solvers.filter(
  ({ structure = 'if-timed' }) => structure === 'if-timed',
);

/** A driver's setup for a spec. The default Lipschitz constant fits `randomFunction`. */
export function setupOf(text, dim, { budget, seed = 1, start, stop, lipschitz = 100 }) {
  const spec = parseSpec(text);
  const solver = solvers.find(({ name }) => name === spec.name);
  const options = resolveOptions(solver.options, spec.options, { d: dim, lipschitz });
  return { solver, options, budget, seed, stop, start: start && parseBits(start, dim) };
}

/** Runs a solver on a function of the bit string, and returns its result with every point. */
export function visit(spec, dim, f, run) {
  const search = new StepwiseRun({ dim, sense: run.sense ?? 'max' }, setupOf(spec, dim, run));
  const points = [];
  for (let point = search.ask(); point; point = search.ask()) {
    points.push(formatBits(point, dim));
    search.tell(f(points.at(-1)));
  }
  return { ...search.result(), points };
}

/** A function of a bit string as a problem for the fast driver. */
export function problemOf(dim, f, sense = 'max') {
  class Whole extends RecomputingEvaluator {
    evaluate(point) {
      return f(unpackBits(point, new Uint8Array(dim)).join(''));
    }
  }
  return { dim, sense, cost: { point: 5, flip: 1 }, evaluator: () => new Whole(dim) };
}

/** An arbitrary function of a bit string, with whole values below `levels`. */
export function randomFunction(key, levels = 100) {
  return (x) => {
    const hash = [...x].reduce((h, bit) => Math.imul(h, 0x01000193) ^ Number(bit), 0x811c9dc5);
    return new Random(key, hash).below(levels);
  };
}

/** Does a solver's long work through all its pauses, and returns its result. */
export function finish(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

export function allPoints(dim) {
  return Array.from({ length: 2 ** dim }, (_, n) => n.toString(2).padStart(dim, '0'));
}

export function ones(x) {
  return x.replaceAll('0', '').length;
}

export function flipped(x, index) {
  return x.slice(0, index) + (1 - Number(x[index])) + x.slice(index + 1);
}

export function differences(a, b) {
  return [...a].flatMap((bit, index) => (bit === b[index] ? [] : [index]));
}
