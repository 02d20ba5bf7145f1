// LP tolerances are absolute, so a model in metres and pascals would be solved differently from one in inches and
// psi. This scales rows and continuous columns until the typical entry of each is near 1. Integer columns and
// right-hand sides cannot be scaled, and so anchor the rest: whatever the units, the same program comes out, up to
// the rounding of each scale to a power of two. Medians are used since they ignore a stray 1e-17 or a loose bound.
import type { LinearProgram, LinearRow } from "../milp/linear-program.js";

export interface Equilibrated {
  readonly program: LinearProgram;
  /** A point of `program` in the original's units. */
  unscale(point: Float64Array): Float64Array;
  /** A further row of the original, for `program`. */
  scaleRow(row: LinearRow): LinearRow;
}

const POLISHING_PASSES = 2;

/** NaN for no values. */
function median(values: number[]): number {
  values.sort((a, b) => a - b);
  return values.length === 0 ? Number.NaN : (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

const magnitude = (value: number): number => Math.log2(Math.abs(value));

/** The typical log₂ of a row's terms, over the columns whose unit is known. */
function rowSize({ indices, values, lower, upper }: LinearRow, units: Float64Array): number {
  const sizes = [magnitude(lower), lower === upper ? Number.NaN : magnitude(upper)];
  for (let k = 0; k < indices.length; k++) sizes.push(magnitude(values[k]) + units[indices[k]]);
  return median(sizes.filter(Number.isFinite));
}

/** Gives each continuous column that shares a row with a known unit the unit that balances its rows. */
function balance({ rows, integer }: LinearProgram, units: Float64Array, keepKnown: boolean): boolean {
  const wanted = new Map<number, number[]>();
  const isOpen = (j: number) => !integer[j] && !(keepKnown && Number.isFinite(units[j]));
  for (const row of rows) {
    const size = row.indices.some(isOpen) ? rowSize(row, units) : Number.NaN;
    for (let k = 0; k < row.indices.length && Number.isFinite(size); k++) {
      const j = row.indices[k];
      if (!isOpen(j) || row.values[k] === 0) continue;
      if (!wanted.has(j)) wanted.set(j, []);
      wanted.get(j)?.push(size - magnitude(row.values[k]));
    }
  }
  for (const [j, sizes] of wanted) units[j] = median(sizes);
  return wanted.size > 0;
}

/** log₂ of the unit in which each column is measured. */
function columnUnits(program: LinearProgram): Float64Array {
  const { integer, lower, upper } = program;
  const units = Float64Array.from(integer, (whole) => (whole ? 0 : Number.NaN));
  const spread = () => {
    for (let pass = 0; pass < 20 && balance(program, units, true); pass++);
  };
  spread();
  const reach = lower.map((least, j) => median([magnitude(least), magnitude(upper[j])].filter(Number.isFinite)));
  units.set(units.map((unit, j) => (Number.isNaN(unit) ? reach[j] : unit)));
  spread();
  for (let pass = 0; pass < POLISHING_PASSES; pass++) balance(program, units, false);
  // A unit far above all that a column can reach would let the tolerances swallow it.
  return units.map((unit, j) => {
    const largest = magnitude(Math.max(Math.abs(lower[j]), Math.abs(upper[j])));
    return integer[j] ? 0 : Math.round(Math.min(unit, largest > -Infinity ? largest : unit)) || 0;
  });
}

export function equilibrate(program: LinearProgram): Equilibrated {
  const units = columnUnits(program);
  const factors = units.map((unit) => 2 ** unit);
  const scaleRow = (row: LinearRow): LinearRow => {
    const scale = 2 ** -(Math.round(rowSize(row, units)) || 0);
    const values = Float64Array.from(row.values, (value, k) => value * factors[row.indices[k]] * scale);
    return { indices: row.indices, values, lower: row.lower * scale, upper: row.upper * scale };
  };
  return {
    program: {
      ...program,
      cost: program.cost.map((cost, j) => cost * factors[j]),
      lower: program.lower.map((bound, j) => bound / factors[j]),
      upper: program.upper.map((bound, j) => bound / factors[j]),
      rows: program.rows.map(scaleRow),
    },
    unscale: (point) => point.map((value, j) => value * factors[j]),
    scaleRow,
  };
}
