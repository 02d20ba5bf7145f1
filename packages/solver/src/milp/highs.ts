import type { Highs, ModelData } from "highs";
import type { LinearProgram, LinearRow } from "./linear-program.js";

let runtime: Promise<Highs> | undefined;

/** HiGHS is 3.5 MB of WebAssembly, so it is loaded on first use. */
export function loadHighs(): Promise<Highs> {
  runtime ??= import("highs").then((module) => {
    // The package's types describe its CommonJS file, where the loader is one level deeper than in its ES module.
    const load = module.default as unknown as typeof module.default.default;
    return load({ print: () => {}, printErr: () => {} });
  });
  return runtime;
}

/** HiGHS drops smaller coefficients; this is the least threshold that it allows. */
export const SMALLEST_COEFFICIENT = 1e-12;

export const QUIET = { output_flag: false, small_matrix_value: SMALLEST_COEFFICIENT } as const;

export function packRows(rows: readonly LinearRow[], numCols: number) {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => {
    starts[i + 1] = starts[i] + row.indices.length;
  });
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach((row, i) => {
    indices.set(row.indices, starts[i]);
    values.set(row.values, starts[i]);
  });
  return {
    lower: Float64Array.from(rows, (row) => row.lower),
    upper: Float64Array.from(rows, (row) => row.upper),
    matrix: { format: "csr", numRows: rows.length, numCols, starts, indices, values } as const,
  };
}

/** The program without its integrality. */
export function relaxationData(program: LinearProgram): ModelData {
  const numCols = program.cost.length;
  const { lower, upper, matrix } = packRows(program.rows, numCols);
  return {
    numCols,
    numRows: program.rows.length,
    offset: program.offset,
    colCost: program.cost,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower: lower,
    rowUpper: upper,
    matrix,
  };
}
