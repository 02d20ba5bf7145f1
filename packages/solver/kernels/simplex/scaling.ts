// The simplex method's tolerances are absolute, so it works on a scaled copy. Powers of two keep that copy exact.
import { Bytes, Doubles, doubles, fill, larger, smaller } from "../arrays";
import { VectorList } from "./sparse";

const PASSES = 4;
/** An entry further below its row's largest is noise from a tangent or a bound, and says nothing of a column's unit. */
const WIDEST_SPREAD = 1e-12;
/** A unit this far below 1, or below a column's least magnitude, would make the tolerance finer than rounding. */
const FINEST_UNIT = 1e-4;
/** Smaller bounds may be what rounding left of 0, so only the rows can ask for a finer unit than this. */
const SMALLEST_SIZE = 1e-2;
/** A larger bound is more often a stand-in for none than a sign of the column's size. */
const LARGEST_UNIT: f64 = 64;
const EXPONENT_BITS: u64 = u64(0x7ff) << 52;

/** For a positive number. */
export function powerOfTwoNear(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value * Math.SQRT2) & EXPONENT_BITS);
}

/** For each column, the least and the greatest of its entries, each against the geometric mean of its row. */
function measureEntries(rows: VectorList, units: Doubles, least: Doubles, most: Doubles): void {
  const start = rows.start;
  const index = rows.index;
  const value = rows.value;
  fill<f64>(least, Infinity, 0, units.length);
  fill<f64>(most, 0, 0, units.length);
  for (let i = 0; i < rows.count; i++) {
    let smallest: f64 = Infinity;
    let largest: f64 = 0;
    for (let p = start[i]; p < start[i + 1]; p++) {
      const size = Math.abs(value[p]) * units[index[p]];
      if (size > 0) smallest = smaller(smallest, size);
      largest = Math.max(largest, size);
    }
    const mean = Math.sqrt(larger(smallest, WIDEST_SPREAD * largest) * largest);
    for (let p = start[i]; p < start[i + 1]; p++) {
      const j = index[p];
      const size = (Math.abs(value[p]) * units[j]) / mean;
      if (!(size > 0)) continue;
      least[j] = smaller(least[j], size);
      most[j] = larger(most[j], size);
    }
  }
}

function largestValue(lower: f64, upper: f64): f64 {
  return larger(larger(Math.abs(lower), Math.abs(upper)), SMALLEST_SIZE);
}

/**
 * The unit in which each column is measured. The rows balance the units against each other, and the bounds say where
 * they lie: a unit is never above the column's largest value, and is large only if the column cannot be small.
 */
export function columnUnits(rows: VectorList, lower: Doubles, upper: Doubles, integer: Bytes): Doubles {
  const n = lower.length;
  const units = doubles(n);
  const least = doubles(n);
  const most = doubles(n);
  for (let j = 0; j < n; j++) units[j] = smaller(largestValue(lower[j], upper[j]), 1);
  for (let pass = 0; pass < PASSES; pass++) {
    measureEntries(rows, units, least, most);
    for (let j = 0; j < n; j++) {
      if (most[j] > 0 && !integer[j]) units[j] /= Math.sqrt(least[j] * most[j]);
      const smallest = larger(larger(lower[j], -upper[j]), 0);
      const coarsest = smaller(largestValue(lower[j], upper[j]), larger(LARGEST_UNIT, smallest));
      units[j] = larger(smaller(units[j], coarsest), FINEST_UNIT * larger(smallest, 1));
    }
  }
  for (let j = 0; j < n; j++) units[j] = powerOfTwoNear(units[j]);
  return units;
}
