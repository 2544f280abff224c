import { type BuiltInDefinition, defineProblem, type InputFiles, resolveOptions } from '@octs/core';
import { labelOf } from './files/labels.ts';
import { quadraticProblem, type Terms } from './files/quadratic-form.ts';
import { FILE_OPTION, readProblemFile } from './files/read-problem-file.ts';
import { roundingNotes, sumOfSizes } from './files/weights.ts';
import type { Matrix, MatrixReading } from './qubo/matrix.ts';
import { MATRIX_FORMAT, matrixOf } from './qubo/read-matrix.ts';

const OPTIONS = {
  file: FILE_OPTION,
  sense: {
    kind: 'choice',
    choices: ['min', 'max'],
    default: 'min',
    about: 'the direction; for an OR-Library file the default is max',
  },
  format: MATRIX_FORMAT,
  instance: {
    kind: 'integer',
    about: "which of an OR-Library file's instances",
    min: 1,
    ranges: true,
    optional: true,
  },
} as const;

/** f(x) = c + Σ qᵢᵢvᵢ + Σ qᵢⱼvᵢvⱼ, where v is x, or 2x − 1 for spins. */
export const qubo: BuiltInDefinition = defineProblem({
  name: 'qubo',
  title: 'QUBO',
  about: 'A quadratic form of bits or spins, from a file',
  revision: 1,
  hasStructure: true,
  otherRevisions: [2],
  options: OPTIONS,
  readFiles: readProblemFile,
  fixedDim: (files, written) => asWritten(files, written).labels.dim,
  defaultsFrom: (files, written) => ({ sense: asWritten(files, written).sense ?? 'min' }),
  create({ files, options: { format, instance, sense } }) {
    const matrix = matrixOf(files, { format, instance });
    const { labels, rows, columns, spins } = matrix;
    const { terms, constant, scale, notes } = wholeTerms(matrix);
    const inRevision1 = matrix.inRevision1 && !format && !instance && notes.length === 0;
    const product = (x: Uint8Array, i: number, j: number): number => {
      const [u, v] = spins ? [2 * x[i] - 1, 2 * x[j] - 1] : [x[i], x[j]];
      return i === j ? u : u * v;
    };
    const asBits: Terms = (add) => {
      terms.forEach((w, at) => {
        const [i, j] = [rows[at], columns[at]];
        add(i, j, w * (spins ? (i === j ? 2 : 4) : 1));
        if (spins && i !== j) for (const end of [i, j]) add(end, end, -2 * w);
      });
    };
    const plainSum = (x: Uint8Array): number =>
      terms.reduce((sum, w, at) => sum + w * product(x, rows[at], columns[at]), constant);
    return {
      sense,
      label: labelOf(labels),
      notes: [`${matrix.note}; ${sense === 'min' ? 'minimised' : 'maximised'}`, ...notes],
      revision: inRevision1 ? 1 : 2,
      plain: (x) => plainSum(x) / scale,
      ...quadraticProblem(labels.dim, scale, asBits, {
        constant: plainSum(new Uint8Array(labels.dim)),
        sense,
      }),
    };
  },
});

function asWritten(files: InputFiles, written: Readonly<Record<string, string>>): Matrix {
  const { format, instance } = resolveOptions(OPTIONS, written, {}) as MatrixReading;
  return matrixOf(files, { format, instance });
}

/** The whole coefficient of each entry's product, and the constant. */
function wholeTerms({ rows, columns, weights, offDiagonal, offset = '0', spins }: Matrix): {
  terms: number[];
  constant: number;
  scale: number;
  notes: string[];
} {
  const all = weights.select([...rows.keys()]);
  all.add(offset);
  const counted = (values: readonly number[]): number[] =>
    values.map((w, at) => (rows[at] === columns[at] ? w : offDiagonal * w));
  const largest = (values: readonly number[]): number => sumOfSizes(counted(values));
  // Flipping a spin moves a value by twice its terms.
  const scaled = all.scaled((values) => largest(values) * (spins ? 2 : 1));
  const terms = counted(scaled.values);
  const constant = terms.pop() as number;
  return { terms, constant, scale: scaled.scale, notes: roundingNotes(scaled, largest) };
}
