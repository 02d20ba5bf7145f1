// Dense symmetric matrices, of which the lower triangle is stored in rows of n. They are worked on in place and two rows
// at a time, since loads from memory take longer than the arithmetic.

/** Adds V·Vᵀ, where V has n rows of this width. It may also write just above the diagonal. */
export function addGram(matrix: Float64Array, n: number, rows: Float64Array, width: number): void {
  for (let a = 0; a < n; a += 2) {
    const nextA = Math.min(a + 1, n - 1);
    for (let b = 0; b <= a; b += 2) {
      const nextB = Math.min(b + 1, n - 1);
      let topLeft = 0;
      let topRight = 0;
      let bottomLeft = 0;
      let bottomRight = 0;
      for (let k = 0; k < width; k++) {
        const top = rows[a * width + k];
        const bottom = rows[nextA * width + k];
        const left = rows[b * width + k];
        const right = rows[nextB * width + k];
        topLeft += top * left;
        topRight += top * right;
        bottomLeft += bottom * left;
        bottomRight += bottom * right;
      }
      matrix[a * n + b] += topLeft;
      if (nextB > b) matrix[a * n + nextB] += topRight;
      if (nextA === a) continue;
      matrix[nextA * n + b] += bottomLeft;
      matrix[nextA * n + nextB] += bottomRight;
    }
  }
}

/** Cholesky's method, a column at a time. The diagonal then holds the inverse of each pivot, or 0 if there is none. */
function factorise(matrix: Float64Array, n: number): void {
  for (let b = 0; b < n; b++) {
    const own = b * n;
    let pivot = matrix[own + b];
    for (let k = 0; k < b; k++) pivot -= matrix[own + k] * matrix[own + k];
    const inverse = pivot > 0 ? 1 / Math.sqrt(pivot) : 0;
    matrix[own + b] = inverse;
    for (let a = b + 1; a < n; a += 2) {
      const row = a * n;
      const nextRow = Math.min(a + 1, n - 1) * n;
      let top = matrix[row + b];
      let bottom = matrix[nextRow + b];
      for (let k = 0; k < b; k++) {
        const entry = matrix[own + k];
        top -= matrix[row + k] * entry;
        bottom -= matrix[nextRow + k] * entry;
      }
      matrix[row + b] = top * inverse;
      matrix[nextRow + b] = bottom * inverse;
    }
  }
}

/** Overwrites both. A row without a pivot gets 0. */
export function solvePositiveDefinite(matrix: Float64Array, vector: Float64Array, n: number): void {
  factorise(matrix, n);
  for (let a = 0; a < n; a++) {
    let total = vector[a];
    for (let k = 0; k < a; k++) total -= matrix[a * n + k] * vector[k];
    vector[a] = total * matrix[a * n + a];
  }
  for (let a = n - 1; a >= 0; a--) {
    const value = vector[a] * matrix[a * n + a];
    vector[a] = value;
    for (let k = 0; k < a; k++) vector[k] -= matrix[a * n + k] * value;
  }
}

/** Changes a system so that its solution has this value in place a, and satisfies the other equations. */
export function holdUnknown(matrix: Float64Array, vector: Float64Array, n: number, a: number, value: number): void {
  for (let b = 0; b < n; b++) {
    const at = b < a ? a * n + b : b * n + a;
    vector[b] -= matrix[at] * value;
    matrix[at] = 0;
  }
  matrix[a * n + a] = 1;
  vector[a] = value;
}
