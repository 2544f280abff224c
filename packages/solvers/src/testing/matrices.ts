export function matrixOf(size, entry) {
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => entry(i, j)),
  );
}

export function dot(a, b) {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

function product(a, b) {
  return matrixOf(a.length, (i, j) => a[i].reduce((sum, value, k) => sum + value * b[k][j], 0));
}

/** The Taylor series of a 1024th of the matrix, squared ten times. */
export function exponential(matrix) {
  const size = matrix.length;
  let result = matrixOf(size, (i, j) => Number(i === j));
  for (let n = 10; n > 0; n--) {
    const term = product(matrix, result);
    result = matrixOf(size, (i, j) => Number(i === j) + term[i][j] / (1024 * n));
  }
  for (let n = 0; n < 10; n++) result = product(result, result);
  return result;
}

/** Gaussian elimination, for a positive definite matrix. */
export function eliminate(matrix) {
  const rows = matrix.map((row) => [...row]);
  const size = rows.length;
  for (let i = 0; i < size; i++) {
    for (const row of rows.slice(i + 1)) {
      row[i] /= rows[i][i];
      for (let j = i + 1; j < size; j++) row[j] -= row[i] * rows[i][j];
    }
  }
  const solve = (right) => {
    const x = [...right];
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) x[i] -= rows[i][j] * x[j];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
  return { solve, logDeterminant: rows.reduce((sum, row, i) => sum + Math.log(row[i]), 0) };
}
