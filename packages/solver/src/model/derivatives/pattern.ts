/** Where a sparse matrix has entries: row i has columns[p] for rowStart[i] ≤ p < rowStart[i + 1]. */
export interface Pattern {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

export function patternOfLists(rows: readonly ArrayLike<number>[]): Pattern {
  const rowStart = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) rowStart[i + 1] = rowStart[i] + rows[i].length;
  const columns = new Int32Array(rowStart[rows.length]);
  for (let i = 0; i < rows.length; i++) columns.set(rows[i], rowStart[i]);
  return { rowStart, columns };
}
