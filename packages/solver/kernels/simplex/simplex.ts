// A linear program that is changed a little and solved again, many thousands of times. It takes and gives the caller's
// own units. HiGHS is the faster on one large program, but a call into it costs as much as dozens of pivots here.
import { Bytes, bytes, clear, copy, Doubles, doubles, fill, Integers, integers, larger, withRoom } from "../arrays";
import { DualSimplex } from "./dual";
import { Matrix } from "./matrix";
import { PrimalSimplex } from "./primal";
import { powerOfTwoNear } from "./scaling";
import { SparseVector, VectorList } from "./sparse";
import { BASIC, DUAL_TOLERANCE, Ending, FREE, PRIMAL_TOLERANCE, Tableau } from "./tableau";

/** The largest scaled cost. It makes the tolerance on reduced costs this much finer than that on values. */
const LARGEST_COST: f64 = 64;
const STRICT_TOLERANCE = 1e-14;
/** How often the two methods may hand the basis to each other. */
const MOST_TURNS = 6;
/** A mark starts from fresh factors if they have had more updates, which leaves room for those that will be undone. */
const MOST_UPDATES_AT_MARK = 20;

/** A basis to come back to. */
class Mark {
  factorisations: i32 = 0;
  updates: i32 = 0;
  state: Bytes = bytes(0);
  head: Integers = integers(0);
  reduced: Doubles = doubles(0);
  weight: Doubles = doubles(0);
}

function saved<T>(array: StaticArray<T>, length: i32, store: StaticArray<T>): StaticArray<T> {
  const longEnough = withRoom(store, length);
  copy(array, longEnough, length);
  return longEnough;
}

export class Simplex {
  readonly tableau: Tableau;
  private readonly dual: DualSimplex;
  private readonly primal: PrimalSimplex;
  private readonly cost: Doubles;
  private costScale: f64 = 1;
  private factorised: bool = false;
  /** Whether the reduced costs belong to the basis and the true costs. */
  private priced: bool = false;
  private readonly marked: Mark = new Mark();
  /** The vector that was last asked for. */
  private answer: Doubles = doubles(0);

  constructor(readonly matrix: Matrix) {
    const tableau = new Tableau(matrix);
    this.tableau = tableau;
    this.dual = new DualSimplex(tableau);
    this.primal = new PrimalSimplex(tableau);
    this.cost = doubles(matrix.units.length);
  }

  /** Objectives that differ by less differ by rounding. */
  get resolution(): f64 {
    return STRICT_TOLERANCE / this.costScale;
  }

  setBound(j: i32, lower: f64, upper: f64): void {
    this.tableau.lower[j] = lower / this.matrix.units[j];
    this.tableau.upper[j] = upper / this.matrix.units[j];
  }

  setCost(cost: Doubles): void {
    const units = this.matrix.units;
    let largest: f64 = 0;
    for (let j = 0; j < cost.length; j++) largest = larger(largest, Math.abs(cost[j]) * units[j]);
    this.costScale = largest > 0 ? powerOfTwoNear(LARGEST_COST / largest) : 1;
    for (let j = 0; j < cost.length; j++) this.cost[j] = cost[j] * units[j] * this.costScale;
    this.priced = false;
  }

  /** Replaces row i, or adds it if it is the next. */
  setRow(i: i32, given: VectorList, from: i32, to: i32, lower: f64, upper: f64): void {
    const tableau = this.tableau;
    const isNew = i === this.matrix.rowCount;
    const slack = tableau.n + i;
    this.matrix.set(i, given, from, to);
    if (isNew) {
      tableau.reserve();
      tableau.state[slack] = BASIC;
      tableau.weight[slack] = 1;
    }
    tableau.lower[slack] = -upper * this.matrix.rowScale[i];
    tableau.upper[slack] = -lower * this.matrix.rowScale[i];
    this.factorised = false;
  }

  /** Keeps these rows, which are in ascending order. */
  keepRows(rows: Integers, count: i32): void {
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    const weight = this.tableau.weight;
    const state = this.tableau.state;
    const n = this.tableau.n;
    for (let i = 0; i < count; i++) {
      const from = n + rows[i];
      lower[n + i] = lower[from];
      upper[n + i] = upper[from];
      weight[n + i] = weight[from];
      state[n + i] = state[from];
    }
    this.matrix.keep(rows, count);
    this.factorised = false;
  }

  forgetBasis(): void {
    const state = this.tableau.state;
    const weight = this.tableau.weight;
    const n = this.tableau.n;
    fill(state, FREE, 0, n);
    fill(state, BASIC, n, this.tableau.size);
    fill<f64>(weight, 1, 0, this.tableau.size);
    this.factorised = false;
  }

  /** The states of the columns and then the rows. */
  setBasis(states: Integers): void {
    const state = this.tableau.state;
    const weight = this.tableau.weight;
    for (let j = 0; j < this.tableau.size; j++) {
      if (state[j] === states[j]) continue;
      if (states[j] === BASIC) weight[j] = 1;
      state[j] = i8(states[j]);
      this.factorised = false;
    }
  }

  /**
   * A strict solve starts from new factors, and even tiny reduced costs count. Towards a far bound they can be worth much,
   * and towards an absent one they leave the multipliers without a proof.
   */
  setStrict(strict: bool): void {
    if (strict) this.factorised = false;
    this.primal.tolerance = strict ? STRICT_TOLERANCE : DUAL_TOLERANCE;
  }

  /** It may end with "cutoff" once the objective is seen to pass that. After "limit" it can be called again. */
  solve(pivots: i32, cutoff: f64): Ending {
    const tableau = this.tableau;
    const dual = this.dual;
    if (!this.factorised) tableau.factorise();
    const repriced = !this.priced;
    if (!this.factorised || repriced) this.price();
    this.factorised = true;
    // After a change of objective alone, the old optimum is a feasible start.
    if (repriced) tableau.computeValues();
    let feasible = repriced && this.isFeasible();
    for (let turn = 0; turn < MOST_TURNS; turn++) {
      if (!feasible) {
        dual.makeFeasible();
        tableau.computeValues();
        const ending = dual.run(pivots, cutoff * this.costScale);
        this.priced = !dual.shifted;
        if (ending !== Ending.Optimal) return ending;
        if (dual.shifted) this.price();
      }
      const ending = this.primal.run(pivots);
      if (ending !== Ending.Optimal || this.isFeasible()) return ending;
      feasible = false;
    }
    return Ending.Failed;
  }

  /** The dual method alone, for a few pivots. */
  estimate(pivots: i32, cutoff: f64): Ending {
    const tableau = this.tableau;
    const dual = this.dual;
    this.prepare();
    dual.makeFeasible();
    tableau.computeValues();
    const ending = dual.run(pivots, cutoff * this.costScale);
    this.priced = !dual.shifted;
    return ending;
  }

  /** What the last estimate reached. */
  get estimatedObjective(): f64 {
    return this.dual.objective / this.costScale;
  }

  /** Brings the factors and the reduced costs up to date. */
  prepare(): void {
    if (!this.factorised) this.tableau.factorise();
    if (!this.factorised || !this.priced) this.price();
    this.factorised = true;
  }

  /** Notes the present basis. The rows and the costs must not change before `goBack`. */
  mark(): void {
    const tableau = this.tableau;
    const marked = this.marked;
    if (tableau.factor.updates > MOST_UPDATES_AT_MARK) this.factorised = false;
    this.prepare();
    marked.factorisations = tableau.factorisations;
    marked.updates = tableau.factor.updates;
    marked.state = saved(tableau.state, tableau.size, marked.state);
    marked.head = saved(tableau.head, this.matrix.rowCount, marked.head);
    marked.reduced = saved(tableau.reduced, tableau.size, marked.reduced);
    marked.weight = saved(tableau.weight, tableau.size, marked.weight);
  }

  goBack(): void {
    const tableau = this.tableau;
    const marked = this.marked;
    copy(marked.state, tableau.state, tableau.size);
    copy(marked.weight, tableau.weight, tableau.size);
    this.factorised = tableau.factorisations === marked.factorisations;
    if (!this.factorised) return;
    copy(marked.head, tableau.head, this.matrix.rowCount);
    copy(marked.reduced, tableau.reduced, tableau.size);
    tableau.factor.undo(marked.updates);
    if (!this.priced) this.restoreCosts();
  }

  point(): Doubles {
    const units = this.matrix.units;
    const value = this.tableau.value;
    const point = this.clearedAnswer();
    for (let j = 0; j < units.length; j++) point[j] = value[j] * units[j];
    return point;
  }

  /** The rows' multipliers at the present basis. */
  multipliers(): Doubles {
    const tableau = this.tableau;
    tableau.computeMultipliers();
    const duals = this.unscaled(tableau.scratch, 1 / this.costScale);
    for (let i = 0; i < this.matrix.rowCount; i++) if (tableau.state[tableau.n + i] === BASIC) duals[i] = 0;
    return duals;
  }

  /** After "infeasible": weights under which the rows contradict the bounds. */
  ray(): Doubles {
    return this.unscaled(this.tableau.inverseRow, 1);
  }

  /** Weights under which the rows add up to the tableau's row for a column; all 0 unless that is basic. */
  weightsFor(column: i32): Doubles {
    const tableau = this.tableau;
    this.prepare();
    for (let i = 0; i < this.matrix.rowCount; i++) {
      if (tableau.head[i] !== column) continue;
      tableau.computeInverseRow(i);
      return this.unscaled(tableau.inverseRow, this.matrix.units[column]);
    }
    return this.clearedAnswer();
  }

  private clearedAnswer(): Doubles {
    const length = max(this.tableau.n, this.matrix.rowCount);
    this.answer = withRoom(this.answer, length);
    clear(this.answer, length);
    return this.answer;
  }

  private unscaled(vector: SparseVector, factor: f64): Doubles {
    const rowScale = this.matrix.rowScale;
    const weights = this.clearedAnswer();
    for (let k = 0; k < vector.count; k++) {
      const i = vector.places[k];
      weights[i] = vector.values[i] * rowScale[i] * factor;
    }
    return weights;
  }

  private restoreCosts(): void {
    const tableau = this.tableau;
    clear(tableau.cost, tableau.size);
    copy(this.cost, tableau.cost, tableau.n);
    this.dual.shifted = false;
    this.priced = true;
  }

  private price(): void {
    this.restoreCosts();
    this.tableau.computeReducedCosts();
  }

  private isFeasible(): bool {
    const head = this.tableau.head;
    const value = this.tableau.value;
    const lower = this.tableau.lower;
    const upper = this.tableau.upper;
    for (let i = 0; i < this.matrix.rowCount; i++) {
      const j = head[i];
      const allowed = larger(PRIMAL_TOLERANCE, 1e-13 * Math.abs(value[j]));
      if (!(value[j] >= lower[j] - allowed && value[j] <= upper[j] + allowed)) return false;
    }
    return true;
  }
}
