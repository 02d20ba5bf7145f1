import { CompiledFunctions, type Pattern } from "../model/derivatives/index.js";
import { boxOf } from "../model/interval/range.js";
import type { Model } from "../model/model.js";
import type { NlpProblem } from "./problem.js";

/** A model as an NLP: integrality is dropped and a maximised objective negated. Its limits may be changed between solves. */
export class ModelProblem implements NlpProblem {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly jacobianPattern: Pattern;
  readonly hessianPattern: Pattern;
  readonly affineRows: Uint8Array;
  /** The rows, and then the objective. */
  readonly #functions: CompiledFunctions;
  readonly #values: Float64Array;
  readonly #slopes: Float64Array;

  constructor(model: Model) {
    const { constraints, objective } = model;
    const goal = objective.sense === "maximize" ? objective.expression.neg() : objective.expression;
    this.#functions = new CompiledFunctions([...constraints.map((row) => row.body), goal], { steepest: 1e8 });
    const { rowStart, columns } = this.#functions.jacobianPattern;
    ({ lower: this.lower, upper: this.upper } = boxOf(model));
    this.rowLower = Float64Array.from(constraints, (row) => row.lower);
    this.rowUpper = Float64Array.from(constraints, (row) => row.upper);
    this.jacobianPattern = {
      rowStart: rowStart.subarray(0, -1),
      columns: columns.subarray(0, rowStart[constraints.length]),
    };
    this.hessianPattern = this.#functions.hessianPattern;
    this.affineRows = Uint8Array.from(constraints, (_, i) => Number(this.#functions.isAffine(i)));
    [this.#values, this.#slopes] = [new Float64Array(constraints.length + 1), new Float64Array(columns.length)];
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    this.#functions.values(x, this.#values);
    rows.set(this.#values.subarray(0, -1));
    return this.#values[rows.length];
  }

  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { columns } = this.#functions.jacobianPattern;
    this.#functions.jacobian(x, this.#slopes);
    jacobian.set(this.#slopes.subarray(0, jacobian.length));
    gradient.fill(0);
    for (let p = jacobian.length; p < columns.length; p++) gradient[columns[p]] = this.#slopes[p];
  }

  hessian(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, out: Float64Array): void {
    this.#values.set(multipliers);
    this.#values[multipliers.length] = objectiveWeight;
    this.#functions.hessian(x, this.#values, out);
  }
}

/** Each variable's own start, or else the middle of a modest range, or else the value nearest 0. */
export function startOf({ columns }: Model): Float64Array {
  const middle = (lower: number, upper: number) =>
    upper - lower <= 1e5 * Math.max(1, Math.abs(lower)) && lower > -Infinity ? (lower + upper) / 2 : 0;
  return Float64Array.from(columns, ({ start, lower, upper }) =>
    Math.min(Math.max(start ?? middle(lower, upper), lower), upper),
  );
}
