// The dual simplex method, with steepest-edge pricing and a ratio test that passes over bounded variables by moving them
// to their other bound (Koberstein, 2005). A reduced cost of the wrong sign is removed by shifting its cost; the primal
// method then finishes on the true costs.
import { Integers, integers, larger, smaller, withRoom } from "../arrays";
import { Stack } from "../stack";
import { Random } from "./random";
import { AT_LOWER, AT_UPPER, BASIC, DUAL_TOLERANCE, Ending, FAR, FREE, PRIMAL_TOLERANCE, Tableau } from "./tableau";

/** Smaller entries are never pivots. */
const LEAST_PIVOT = 1e-9;
/** A longer step is given up for a shorter one if its pivot is below this share of the largest on the way. */
const PIVOT_SHARE = 0.1;
/** After this many pivots that gain nothing, the costs are perturbed to break the ties. */
const STALL = 25;
const PERTURBATION = 1e-6;

export class DualSimplex {
  /** Whether the tableau's costs differ from the true ones. */
  shifted: bool = false;
  /** The objective under those costs, which only rises. */
  objective: f64 = 0;
  /** The variables that can enter, in the order in which the ratio test passes them. */
  private candidates: Integers = integers(0);
  /** Where each group of tied candidates ends. */
  private readonly groupEnds: Stack = new Stack();
  /** How many candidates the chosen step passes. */
  private passed: i32 = 0;
  private readonly random: Random = new Random();

  constructor(readonly tableau: Tableau) {}

  /** Gives each reduced cost the right sign. The values must be computed afterwards if it returns true. */
  makeFeasible(): bool {
    const state = this.tableau.state;
    const reduced = this.tableau.reduced;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const size = this.tableau.size;
    let moved = false;
    for (let j = 0; j < size; j++) {
      if (state[j] === BASIC || Math.abs(reduced[j]) <= DUAL_TOLERANCE) continue;
      const wanted = reduced[j] > 0 ? AT_LOWER : AT_UPPER;
      const distance = Math.abs(wanted === AT_LOWER ? lower[j] : upper[j]);
      if (state[j] === wanted && distance < Infinity) continue;
      if (state[j] === wanted) state[j] = FREE;
      if (lower[j] === upper[j] || distance <= FAR) {
        state[j] = wanted;
        if (lower[j] !== upper[j]) moved = true;
      } else this.shift(j, state[j] === FREE ? 0 : f64(state[j]) * PERTURBATION * (1 + this.random.next()));
    }
    return moved;
  }

  /** On "infeasible", the tableau's `inverseRow` is the ray. */
  run(pivots: i32, cutoff: f64): Ending {
    const tableau = this.tableau;
    this.candidates = withRoom(this.candidates, tableau.size);
    this.objective = tableau.objective();
    let left = pivots;
    let stalled = 0;
    while (true) {
      const r = this.leavingRow();
      if (r < 0) return Ending.Optimal;
      if (this.objective > cutoff) return Ending.Cutoff;
      if (left-- <= 0) return Ending.Limit;
      const leaving = tableau.head[r];
      const side = tableau.value[leaving] < tableau.lower[leaving] ? AT_LOWER : AT_UPPER;
      const bound = side === AT_LOWER ? tableau.lower[leaving] : tableau.upper[leaving];
      tableau.computeRow(r);
      const entering = this.ratioTest(side, Math.abs(tableau.value[leaving] - bound));
      if (entering < 0) return Ending.Infeasible;
      tableau.computeColumn(entering);
      if (!tableau.agrees(r, entering)) {
        if (tableau.factor.updates === 0) return Ending.Failed;
        this.refresh();
        continue;
      }
      if (tableau.reduced[entering] * tableau.row.values[entering] * f64(side) > 0) this.shift(entering, 0);
      this.flipPassed();
      const gain = (tableau.reduced[entering] * (tableau.value[leaving] - bound)) / tableau.column.values[r];
      this.objective += gain;
      tableau.updateWeights(r, entering);
      tableau.pivot(r, entering, side);
      stalled = gain > DUAL_TOLERANCE * PERTURBATION ? 0 : stalled + 1;
      if (stalled % STALL === STALL - 1) this.perturb();
      if (tableau.isWorn) this.refresh();
    }
  }

  private refresh(): void {
    const tableau = this.tableau;
    tableau.refresh();
    if (this.makeFeasible()) tableau.computeValues();
    this.objective = tableau.objective();
  }

  /** Changes a cost so that its reduced cost becomes the given one. */
  private shift(j: i32, to: f64): void {
    const cost = this.tableau.cost;
    const reduced = this.tableau.reduced;
    const value = this.tableau.value;
    cost[j] += to - reduced[j];
    this.objective += (to - reduced[j]) * value[j];
    reduced[j] = to;
    this.shifted = true;
  }

  private perturb(): void {
    const state = this.tableau.state;
    const reduced = this.tableau.reduced;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const size = this.tableau.size;
    for (let j = 0; j < size; j++) {
      const tied =
        (state[j] === AT_LOWER || state[j] === AT_UPPER) && lower[j] < upper[j] && Math.abs(reduced[j]) < PERTURBATION;
      if (tied) this.shift(j, f64(state[j]) * PERTURBATION * (1 + this.random.next()));
    }
  }

  private leavingRow(): i32 {
    const head = this.tableau.head;
    const value = this.tableau.value;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const weight = this.tableau.weight;
    let best = -1;
    let most: f64 = 0;
    for (let i = 0, m = this.tableau.matrix.rowCount; i < m; i++) {
      const j = head[i];
      const x = value[j];
      const excess = x < lower[j] ? lower[j] - x : x - upper[j];
      if (excess <= PRIMAL_TOLERANCE || excess * excess <= most * weight[j]) continue;
      // A large value cannot be told from its bound more finely than rounding allows.
      if (excess <= 1e-13 * Math.abs(x)) continue;
      best = i;
      most = (excess * excess) / weight[j];
    }
    return best;
  }

  /** The entering variable, or −1 if the leaving one cannot reach its bound, from which it is `distance` away. */
  private ratioTest(side: i8, distance: f64): i32 {
    const row = this.tableau.row;
    const state = this.tableau.state;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const candidates = this.candidates;
    const groupEnds = this.groupEnds;
    let count = 0;
    for (let k = 0; k < row.count; k++) {
      const j = row.places[k];
      const entry = state[j] === FREE ? Math.abs(row.values[j]) : -f64(side) * f64(state[j]) * row.values[j];
      candidates[count] = j;
      count += i32(entry > LEAST_PIVOT) & i32(lower[j] < upper[j]);
    }
    groupEnds.count = 0;
    let left = distance;
    for (let from = 0; from < count && left > PRIMAL_TOLERANCE; ) {
      const end = this.nextGroup(from, count);
      for (; from < end; from++) {
        const j = candidates[from];
        const range = upper[j] - lower[j];
        left -= range > FAR ? Infinity : range * Math.abs(row.values[j]);
      }
      groupEnds.push(end);
    }
    return left > PRIMAL_TOLERANCE || groupEnds.count === 0 ? -1 : this.steadyPivot();
  }

  /** Moves to the front the candidates that tie for the next step within the tolerance (Harris, 1973). */
  private nextGroup(from: i32, count: i32): i32 {
    const state = this.tableau.state;
    const reduced = this.tableau.reduced;
    const entries = this.tableau.row.values;
    const candidates = this.candidates;
    let step: f64 = Infinity;
    for (let k = from; k < count; k++) {
      const j = candidates[k];
      const room: f64 = state[j] === FREE ? 0 : larger(0, f64(state[j]) * reduced[j]);
      step = smaller(step, (room + DUAL_TOLERANCE / 2) / Math.abs(entries[j]));
    }
    let end = from;
    for (let k = from; k < count; k++) {
      const j = candidates[k];
      if (state[j] !== FREE && f64(state[j]) * reduced[j] > step * Math.abs(entries[j]) * (1 + 1e-15)) continue;
      candidates[k] = candidates[end];
      candidates[end++] = j;
    }
    return end;
  }

  /** The largest entry of the last group that has a large one. */
  private steadyPivot(): i32 {
    const entries = this.tableau.row.values;
    const candidates = this.candidates;
    const groupEnds = this.groupEnds.items;
    const last = this.groupEnds.count - 1;
    let largest: f64 = 0;
    for (let k = groupEnds[last] - 1; k >= 0; k--) largest = larger(largest, Math.abs(entries[candidates[k]]));
    let group = last;
    while (true) {
      const from = group > 0 ? groupEnds[group - 1] : 0;
      let best = candidates[from];
      for (let k = from + 1; k < groupEnds[group]; k++) {
        if (Math.abs(entries[candidates[k]]) > Math.abs(entries[best])) best = candidates[k];
      }
      this.passed = from;
      if (group === 0 || Math.abs(entries[best]) >= PIVOT_SHARE * smaller(largest, 1)) return best;
      group--;
    }
  }

  private flipPassed(): void {
    if (this.passed === 0) return;
    const tableau = this.tableau;
    const state = tableau.state;
    const value = tableau.value;
    const lower = tableau.lower;
    const upper = tableau.upper;
    const reduced = tableau.reduced;
    for (let k = 0; k < this.passed; k++) {
      const j = this.candidates[k];
      const to = state[j] === AT_LOWER ? upper[j] : lower[j];
      tableau.addColumn(j, to - value[j]);
      this.objective += reduced[j] * (to - value[j]);
      value[j] = to;
      state[j] = -state[j];
    }
    tableau.factor.solve(tableau.scratch);
    tableau.move(tableau.scratch, 1);
  }
}
