// The primal simplex method, with Devex pricing and the two-pass ratio test (both Harris, 1973). It starts from a
// feasible basis: the one that the dual method reached on shifted costs, or the last optimum after a change of objective.
import { Doubles, doubles, fill, larger, smaller, withRoom } from "../arrays";
import { AT_LOWER, AT_UPPER, BASIC, DUAL_TOLERANCE, Ending, FREE, PRIMAL_TOLERANCE, Tableau } from "./tableau";

/** Smaller entries do not block a step. */
const LEAST_PIVOT = 1e-9;

export class PrimalSimplex {
  private weight: Doubles = doubles(0);

  /** A reduced cost of the wrong sign counts from this size on. */
  tolerance: f64 = DUAL_TOLERANCE;

  constructor(readonly tableau: Tableau) {}

  /** "optimal" speaks only of the reduced costs: rounding may have moved a value past its bound. */
  run(pivots: i32): Ending {
    const tableau = this.tableau;
    this.weight = withRoom(this.weight, tableau.size);
    fill<f64>(this.weight, 1, 0, tableau.size);
    let left = pivots;
    while (true) {
      const entering = this.enteringVariable();
      if (entering < 0) return Ending.Optimal;
      if (left-- <= 0) return Ending.Limit;
      const direction: f64 = tableau.reduced[entering] < 0 ? 1 : -1;
      const end = direction > 0 ? tableau.upper[entering] : tableau.lower[entering];
      const reach = Math.abs(end - tableau.value[entering]);
      tableau.computeColumn(entering);
      const r = this.ratioTest(direction, reach);
      if (r < 0) {
        if (reach === Infinity) return Ending.Unbounded;
        tableau.move(tableau.column, direction * reach);
        tableau.value[entering] = end;
        tableau.state[entering] = direction > 0 ? AT_UPPER : AT_LOWER;
        continue;
      }
      tableau.computeRow(r);
      if (!tableau.agrees(r, entering)) {
        if (tableau.factor.updates === 0) return Ending.Failed;
        tableau.refresh();
        continue;
      }
      this.updateWeights(r, entering);
      tableau.pivot(r, entering, direction * tableau.column.values[r] > 0 ? AT_LOWER : AT_UPPER);
      if (tableau.isWorn) tableau.refresh();
    }
  }

  private enteringVariable(): i32 {
    const state = this.tableau.state;
    const reduced = this.tableau.reduced;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const size = this.tableau.size;
    const tolerance = this.tolerance;
    const weight = this.weight;
    let best = -1;
    let most: f64 = 0;
    for (let j = 0; j < size; j++) {
      if (state[j] === BASIC) continue;
      const gain = state[j] === FREE ? Math.abs(reduced[j]) : -f64(state[j]) * reduced[j];
      if (gain <= tolerance || lower[j] === upper[j] || gain * gain <= most * weight[j]) continue;
      best = j;
      most = (gain * gain) / weight[j];
    }
    return best;
  }

  /** How far row i's variable is from the bound that a step in this direction moves it to. */
  private room(i: i32, direction: f64): f64 {
    const head = this.tableau.head;
    const value = this.tableau.value;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const column = this.tableau.column;
    const j = head[i];
    return larger(direction * column.values[i] > 0 ? value[j] - lower[j] : upper[j] - value[j], 0);
  }

  /** The row that blocks the step, or −1 if none does within `reach`. */
  private ratioTest(direction: f64, reach: f64): i32 {
    const places = this.tableau.column.places;
    const values = this.tableau.column.values;
    const count = this.tableau.column.count;
    let step: f64 = Infinity;
    for (let k = 0; k < count; k++) {
      const entry = Math.abs(values[places[k]]);
      if (entry > LEAST_PIVOT) step = smaller(step, (this.room(places[k], direction) + PRIMAL_TOLERANCE / 2) / entry);
    }
    if (step >= reach) return -1;
    let best = -1;
    let largest = LEAST_PIVOT;
    for (let k = 0; k < count; k++) {
      const entry = Math.abs(values[places[k]]);
      if (entry <= largest || this.room(places[k], direction) > step * entry * (1 + 1e-15)) continue;
      best = places[k];
      largest = entry;
    }
    return best;
  }

  private updateWeights(r: i32, entering: i32): void {
    const row = this.tableau.row;
    const head = this.tableau.head;
    const weight = this.weight;
    const own = weight[entering] / (row.values[entering] * row.values[entering]);
    for (let k = 0; k < row.count; k++) {
      const j = row.places[k];
      weight[j] = larger(weight[j], own * row.values[j] * row.values[j]);
    }
    this.tableau.weight[entering] = 1;
    weight[head[r]] = larger(own, 1);
  }
}
