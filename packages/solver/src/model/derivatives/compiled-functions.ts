import type { Point } from "../evaluate.js";
import type { Expression } from "../expression.js";
import { computeGradients, createGradients, type Gradients } from "./gradients.js";
import { Hessian } from "./hessian.js";
import { computePartials, computeValues, createPartials, type Partials } from "./operations.js";
import { type Pattern, patternOfLists } from "./pattern.js";
import { Op, record, type Tape } from "./tape.js";

export interface CompileOptions {
  /**
   * A finite stand-in for a slope that does not exist, so that √(x·y) has slope 0 in y while x is held at 0. That is for
   * local search only: the result need not be a subgradient. By default such derivatives are infinite or NaN.
   */
  readonly steepest?: number;
}

/**
 * Functions of the variables with their exact sparse derivatives. Results go into the caller's arrays, and calls at
 * the same point share their work. The slope of |x| at 0 is taken as 0.
 */
export class CompiledFunctions {
  readonly count: number;
  /** One row per function; its columns are variable indices, ascending. */
  readonly jacobianPattern: Pattern;
  readonly #tape: Tape;
  readonly #gradients: Gradients;
  readonly #partials: Partials;
  readonly #values: Float64Array;
  readonly #variableNodes: Int32Array;
  readonly #steepest: number;
  #hessian: Hessian | undefined;
  #known: "nothing" | "values" | "gradients" = "nothing";

  constructor(expressions: readonly Expression[], options: CompileOptions = {}) {
    const tape = record(expressions);
    this.count = expressions.length;
    this.#tape = tape;
    this.#gradients = createGradients(tape);
    this.#partials = createPartials(tape);
    this.#values = new Float64Array(tape.size);
    this.#variableNodes = Int32Array.from(tape.op.keys()).filter((k) => tape.op[k] === Op.variable);
    this.#steepest = options.steepest ?? Infinity;
    const { start, variable } = this.#gradients;
    this.jacobianPattern = patternOfLists(Array.from(tape.roots, (k) => variable.subarray(start[k], start[k + 1])));
  }

  /** The lower triangle of any weighted sum of the Hessians, with rows up to the last variable used. */
  get hessianPattern(): Pattern {
    return this.#secondOrder().pattern;
  }

  isAffine(index: number): boolean {
    return this.#tape.affine[this.#tape.roots[index]] === 1;
  }

  /** Writes each function's value, NaN where it is undefined. True if all are defined. */
  values(point: Point, out: Float64Array): boolean {
    this.#moveTo(point);
    const { roots } = this.#tape;
    let defined = true;
    for (let i = 0; i < roots.length; i++) {
      out[i] = this.#values[roots[i]];
      if (Number.isNaN(out[i])) defined = false;
    }
    return defined;
  }

  /** Writes the gradients in the order of `jacobianPattern`. True if every entry is finite. */
  jacobian(point: Point, out: Float64Array): boolean {
    this.#differentiateAt(point);
    const { roots } = this.#tape;
    const { start, value } = this.#gradients;
    let finite = true;
    let next = 0;
    for (let i = 0; i < roots.length; i++) {
      for (let p = start[roots[i]]; p < start[roots[i] + 1]; p++) {
        out[next++] = value[p];
        if (!Number.isFinite(value[p])) finite = false;
      }
    }
    return finite;
  }

  /** Writes Σ weights[i]·∇²fᵢ in the order of `hessianPattern`. A function of weight 0 may be undefined. */
  hessian(point: Point, weights: ArrayLike<number>, out: Float64Array): void {
    this.#differentiateAt(point);
    this.#secondOrder().compute(this.#partials, weights, out);
  }

  #secondOrder(): Hessian {
    this.#hessian ??= new Hessian(this.#tape, this.#gradients);
    return this.#hessian;
  }

  #isAt(point: Point): boolean {
    const nodes = this.#variableNodes;
    const { parameter } = this.#tape;
    const values = this.#values;
    for (let i = 0; i < nodes.length; i++) if (values[nodes[i]] !== point[parameter[nodes[i]] | 0]) return false;
    return this.#known !== "nothing";
  }

  #moveTo(point: Point): void {
    if (this.#isAt(point)) return;
    computeValues(this.#tape, point, this.#values);
    this.#known = "values";
  }

  #differentiateAt(point: Point): void {
    this.#moveTo(point);
    if (this.#known === "gradients") return;
    computePartials(this.#tape, this.#values, this.#steepest, this.#partials);
    computeGradients(this.#tape, this.#partials.first, this.#gradients);
    this.#known = "gradients";
  }
}
